/* Finds a road user that does not face the way it moves. Its log then most likely gives headings in
 * another unit or sense, and its lamps and eyes point the wrong way. */
#ifndef LID_HEADING_CHECK_H
#define LID_HEADING_CHECK_H

#include "world/track.h"

typedef struct HeadingDoubt {
    const Track *track;       /* the first such road user, or NULL */
    double mean_miss_deg;     /* between its heading and its motion */
    const char *better_sense; /* words for a reading of its headings that fits, or NULL */
} HeadingDoubt;

HeadingDoubt drive_log_doubt_headings(const DriveLog *log);

#endif
