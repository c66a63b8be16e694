#ifndef LID_SCREENSHOT_H
#define LID_SCREENSHOT_H

#include "tools/lidview/picture/film.h"
#include "tools/lidview/viewer/viewer.h"

/* Saves an antialiased PNG of the picture, or an EXR in physical units. The file name's
 * extension decides which. */
bool screenshot_save(Viewer *viewer, const char *path, lid_error *error);

bool screenshot_add_to_film(Viewer *viewer, Film *film, lid_error *error); /* as the PNG */

#endif
