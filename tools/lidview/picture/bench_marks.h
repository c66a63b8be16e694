/* What the controller's camera reports, and what each photometer reads, drawn over the picture. */
#ifndef LID_BENCH_MARKS_H
#define LID_BENCH_MARKS_H

#include "tools/lidview/picture/sight.h"
#include "tools/lidview/viewer/viewer.h"

/* Draws those that the settings ask for. Labels stay within `room` and clear of `taken`, to which
 * they are added. In points. */
void bench_marks_draw(cairo_t *cr, const Viewer *half, const Sight *sight, Box room, Boxes *taken);

#endif
