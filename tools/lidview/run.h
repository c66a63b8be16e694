/* The two ways to run the viewer. */
#ifndef LID_RUN_H
#define LID_RUN_H

#include "tools/lidview/viewer/viewer.h"
#include "tools/lidview/window/context.h"

bool run_batch(Viewer *viewer, lid_error *error);
bool run_window(Viewer *viewer, const Context *context, lid_error *error);

#endif
