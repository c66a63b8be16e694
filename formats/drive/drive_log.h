/* Reads a recorded drive: esmini's three CSV layouts, and our own. See lid-drives(7). */
#ifndef LID_DRIVE_LOG_H
#define LID_DRIVE_LOG_H

#include "base/error.h"
#include "formats/base/span.h"
#include "world/track.h"

enum {
    MAX_LOG_TRACKS = 4096
};

/* Start the log zeroed, and free it whatever these return. `text` is UTF-8. */
bool drive_log_read(DriveLog *log, const char *path, lid_error *error);
bool drive_log_parse(DriveLog *log, Span text, const char *path, lid_error *error);

#endif
