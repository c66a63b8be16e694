/* A beam as a picture, the way that the driver sees it: by angle, or as a spot light projects it.
 */
#ifndef LID_COOKIE_WRITE_H
#define LID_COOKIE_WRITE_H

#include "photometry/distribution.h"

/* The even grid of a picture by angle. */
lid_grid cookie_picture_grid(const Distribution *beam);

#endif
