#ifndef LID_PICTURE_READ_H
#define LID_PICTURE_READ_H

#include "photometry/cookies/projection.h"

bool picture_is_png(const char *path);

/* What is transparent is dark. The caller frees the shades. */
bool picture_read(Picture *picture, const char *path, lid_error *error);

#endif
