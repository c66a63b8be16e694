/* What is drawn over the picture, in the window and in screenshots alike. */
#ifndef LID_OVERLAY_H
#define LID_OVERLAY_H

#include "tools/lidview/viewer/viewer.h"
#include "tools/plot/drawing/canvas.h"

void overlay_draw(cairo_t *cr, const Viewer *viewer);

#endif
