/* What the header of a drive log says: which layout it has, and what is in each column. */
#ifndef LID_DRIVE_LOG_COLUMNS_H
#define LID_DRIVE_LOG_COLUMNS_H

#include "formats/drive/drive_log_row.h"
#include "world/track.h"

typedef enum LogField {
    LOG_TIME,
    LOG_NAME,
    LOG_X,
    LOG_Y, /* this and those above are required */
    LOG_Z,
    LOG_HEADING,
    LOG_PITCH,
    LOG_ROLL,
    LOG_KIND,
    LOG_LENGTH,
    LOG_WIDTH,
    LOG_HEIGHT,
    LOG_BOX_X, /* the middle of the bounding box, from the logged position */
    LOG_BOX_Y,
    LOG_FIELD_COUNT
} LogField;

typedef struct LogLayout {
    const char *headings[LOG_FIELD_COUNT]; /* NULL for a field that this layout lacks */
    double rad_per_angle;
    bool is_from_esmini; /* positions are the rear axle's, and other columns are expected */
} LogLayout;

typedef struct LogColumns {
    const LogLayout *layout;
    bool has[LOG_FIELD_COUNT];
    size_t at[LOG_FIELD_COUNT]; /* for the first road user of a row */
    size_t count;               /* in the header */
    /* In a layout with several road users in a row: the number of columns before the first user,
     * and the number for each user. */
    size_t shared_count, stride;
} LogColumns;

/* NULL if the row is no header. */
const LogLayout *log_layout_of(const LogLine *row);

/* Set `columns->layout`, and zero the rest. Tells `log` what the columns give and lack. */
bool log_columns_find(LogColumns *columns, const LogLine *row, size_t line, DriveLog *log,
                      lid_error *error);

#endif
