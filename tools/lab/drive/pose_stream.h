/* --drive -: a drive log that another simulator writes while we run. lid-drives(7) has the rules.
 */
#ifndef LID_POSE_STREAM_H
#define LID_POSE_STREAM_H

#include "formats/base/line_pipe.h"
#include "formats/drive/drive_log.h"
#include "tools/lab/drive/warning.h"

typedef struct PoseStream {
    LinePipe pipe;
    LogReader reader;
    lid_lab_listener listener;
    size_t ego;      /* our track */
    double start_s;  /* the log's time at our 0 s */
    double given_s;  /* the log's time of the last cycle; -INFINITY before the first */
    bool is_flushed; /* an empty line has come since the last row */
    bool told_of_lateness, told_of_headings, told_of_standing;
    lid_error failure; /* its status is LID_OK until a row is bad */
} PoseStream;

/* Waits for the header and for all rows of our vehicle's first time. `ego_name` may be NULL. Start
 * the log zeroed, and free both whatever this returns. */
bool pose_stream_open(PoseStream *stream, DriveLog *log, const char *ego_name,
                      lid_lab_listener listener, lid_error *error);
void pose_stream_free(PoseStream *stream);

typedef enum PoseState {
    POSES_READY,
    POSES_PENDING, /* only if the caller does not wait */
    POSES_ENDED,   /* the input has, before that time */
    POSES_FAILED
} PoseState;

/* Reads until the log tells where everybody is at that time of ours, and forgets what lies more
 * than `memory_s` before it. The time must not fall. Unless it `waits`, it gives up if no row for
 * that time has come yet. `error` may be NULL, and a failure lasts. */
PoseState pose_stream_advance(PoseStream *stream, double time_s, double memory_s, bool waits,
                              lid_error *error);

#endif
