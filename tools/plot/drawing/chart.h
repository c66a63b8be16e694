/* Pages, and charts with axes on them. Sizes are points. */
#ifndef LID_CHART_H
#define LID_CHART_H

#include "tools/plot/drawing/contours.h"

#define INK ((Colour){0.1, 0.11, 0.13})
#define FAINT_INK ((Colour){0.42, 0.44, 0.48})
#define TEXT_SIZE 11.0

/* The unit over a colour bar. Lux on the road's surface, as lidview shows them, are far fewer. */
#define UPRIGHT_LUX "lx, upright"

typedef struct Page {
    const char *path;
    Buffer bytes;
    cairo_surface_t *surface;
    cairo_t *cr;
} Page;

bool page_check_ending(const char *path, lid_error *error);

/* PNG, SVG or PDF, by the name's ending. Call page_finish afterwards, whatever this returns. */
bool page_begin(Page *page, const char *path, double width, double height, lid_error *error);

/* Writes the file if `ok`, and frees the page. Returns false if `ok` was, or if writing fails. */
bool page_finish(Page *page, bool ok, lid_error *error);

typedef struct Range {
    double from, to; /* left to right, or bottom to top */
} Range;

static inline Range range_or(Range range, Range if_empty)
{
    return range.to > range.from ? range : if_empty;
}

typedef struct Chart {
    cairo_t *cr;
    Box box;
    Range x, y;
    bool y_is_logarithmic;
    Boxes keep_clear; /* boxes that the contours' labels must avoid */
    bool has_linear_colours;
    bool keeps_small_loops; /* of the contours */
} Chart;

/* Draws a title on the area. Returns the box for the chart, which leaves room for its axes and a
 * colour bar. */
Box chart_begin(cairo_t *cr, Box area, const char *title, const char *subtitle);
Box chart_begin_wide(cairo_t *cr, Box area, const char *title, const char *subtitle); /* no bar */
double chart_x(const Chart *chart, double x);
double chart_y(const Chart *chart, double y);
void chart_axes(const Chart *chart, const char *x_label, const char *y_label, Colour grid);
Box chart_bar_box(const Chart *chart);

typedef double (*FieldValue)(const void *context, double x, double y);
typedef Colour (*FieldColour)(const void *context, double value);

/* For the caller to free; `values` is NULL when out of memory. */
Field chart_sample(const Chart *chart, FieldValue value, const void *context);
void chart_paint(const Chart *chart, Field field, FieldColour colour, const void *context);

/* Samples, paints on the shared colour scale, and adds contours and a colour bar. The levels must
 * rise. With none it picks its own. */
bool chart_map(const Chart *chart, FieldValue value, const void *context, Decades range,
               const char *unit, const double *levels, size_t level_count);

/* The smallest of 1, 2 and 5 times a power of ten that is at least this. */
double round_step(double least);

#endif
