/* A beam as a picture, the way that the driver sees it: by angle, or as a spot light projects it.
 */
#ifndef LID_COOKIE_WRITE_H
#define LID_COOKIE_WRITE_H

#include "formats/lamp/export_job.h"

/* The even grid of a picture by angle. */
lid_grid cookie_picture_grid(const Distribution *beam);

/* The angles that a pixel of the job's picture spans, straight ahead. */
Angles cookie_picture_pixel(const Export *job);

#endif
