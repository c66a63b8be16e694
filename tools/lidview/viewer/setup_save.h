/* Saving all that the viewer shows as a file for --setup. */
#ifndef LID_SETUP_SAVE_H
#define LID_SETUP_SAVE_H

#include "tools/lidview/viewer/viewer.h"

/* The viewer must be up to date. */
bool viewer_save_setup(const Viewer *viewer, const char *path, lid_error *error);

#endif
