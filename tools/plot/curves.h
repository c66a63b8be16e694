/* Curves on charts, and their key. Each number has a colour and a dash of its own, so that curves
 * can be told apart in grey too. */
#ifndef LID_CURVES_H
#define LID_CURVES_H

#include "tools/plot/plots.h"

#define KEY_ROW_HEIGHT 16.0

Colour curve_colour(size_t number);

/* Strokes cairo's path, inside the chart's box. */
void curve_stroke(const Chart *chart, size_t number);

/* A short piece of the curve, and its name. */
void curve_key(cairo_t *cr, double x, double y, double width, size_t number, const char *name);

/* Names the plot's beams from height `y` down, if there are several, in that many rows. */
size_t curves_key_rows(const Plot *plot);
void curves_key(cairo_t *cr, Box box, double y, const Plot *plot);

typedef struct Cut {
    bool is_horizontal;
    double at_deg; /* the angle that stays the same along it */
} Cut;

void curve_draw_cut(const Chart *chart, const PlotBeam *beam, Cut cut, size_t number);

/* The highest candela of all the plot's beams along a cut. */
double curves_peak_cd(const Plot *plot, Cut cut, Range along_deg);

/* Divides a box, and the room for a colour bar beside it, between two charts. */
void curves_split_box(Box box, double left_share, Chart *left, Chart *right);

#endif
