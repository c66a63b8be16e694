/* The margins of all of a batch's samples, in two pictures. */
#ifndef LID_BATCH_PLOTS_H
#define LID_BATCH_PLOTS_H

#include "tools/lab/studies/batch/batch_result.h"
#include "tools/plot/drawing/chart.h"

/* A row for each test, with a dot for each sample. */
double batch_dots_height(size_t test_count);
void plot_batch_dots(cairo_t *cr, Box area, const BatchResult *batch, size_t first_test,
                     size_t test_count, const char *title);

/* A cell for each sample and test. Where there is room, it has its figure. */
double batch_grid_height(const BatchResult *batch);
void plot_batch_grid(cairo_t *cr, Box area, const BatchResult *batch, size_t first_test,
                     size_t test_count);

/* The name, or as much of its end as fits in style.widest: serial numbers differ at the end. */
Sentence sample_name_within(cairo_t *cr, TextStyle style, const BatchSample *sample);

#endif
