/* Reads a recorded drive: esmini's three CSV layouts, and our own. See lid-drives(7). */
#ifndef LID_DRIVE_LOG_H
#define LID_DRIVE_LOG_H

#include "base/error.h"
#include "formats/drive/drive_log_columns.h"

enum {
    MAX_LOG_TRACKS = 4096
};

/* Start the log zeroed, and free it whatever these return. `text` is UTF-8. */
bool drive_log_read(DriveLog *log, const char *path, lid_error *error);
bool drive_log_parse(DriveLog *log, Span text, const char *path, lid_error *error);

/* The same a line at a time, for a log that is still being written. */
typedef struct LogReader {
    DriveLog *log;
    double earliest_s; /* a row with an earlier time is refused; the caller may raise it */
    double row_time_s; /* of the last row */
    double latest_s;   /* of all rows */

    lid_error *error;
    size_t line_number;
    char separator;
    LogLine row; /* the current line */
    LogColumns columns;
    size_t shift; /* the offset of the current road user's columns from the first one's */
} LogReader;

/* Free the reader whatever these return. The last fails if there was no header or no row. */
bool log_reader_start(LogReader *reader, DriveLog *log, const char *path, lid_error *error);
bool log_reader_take(LogReader *reader, Span line, lid_error *error);
bool log_reader_finish(LogReader *reader, lid_error *error);
void log_reader_free(LogReader *reader);

#endif
