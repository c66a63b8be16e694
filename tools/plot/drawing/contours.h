/* Labelled lines of equal value. */
#ifndef LID_CONTOURS_H
#define LID_CONTOURS_H

#include "tools/plot/drawing/canvas.h"

/* Samples at the middles of the cells that divide a box, with the lowest row first. Lines end
 * at a NaN. */
typedef struct Field {
    float *values;
    int width, height;
    Boxes keep_clear;       /* boxes that labels must avoid, in the units of the drawing */
    bool keeps_small_loops; /* which are otherwise taken for noise */
} Field;

/* False when out of memory. */
bool contours_draw(cairo_t *cr, Field field, Box box, const double *levels, size_t level_count,
                   double text_size);

/* Adds the closed outlines of one level to cairo's path, and draws nothing. */
bool contours_outline(cairo_t *cr, Field field, Box box, double level);

/* 1, 3, 10, 30 ... strictly inside the range. Gives how many, up to `most`. */
size_t contour_levels(Decades range, double *levels, size_t most);

#endif
