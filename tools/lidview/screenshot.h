#ifndef LID_SCREENSHOT_H
#define LID_SCREENSHOT_H

#include "tools/lidview/viewer.h"

/* Saves an antialiased PNG of the picture, or an EXR in physical units. The file name's
 * extension decides which. */
bool screenshot_save(Viewer *viewer, const char *path, lid_error *error);

#endif
