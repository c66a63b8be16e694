#include "formats/drive/drive_log_columns.h"

#include "base/maths.h"

#include <stdio.h>

static const LogLayout layouts[] = {
    /* Ours. */
    {{"time_s", "name", "x_m", "y_m", "z_m", "heading_deg", "pitch_deg", "roll_deg", "kind",
      "length_m", "width_m", "height_m"},
     PI / 180,
     false},
    /* esmini's dat2csv, plain or extended. */
    {{"time", "name", "x", "y", "z", "h", "p", "r"}, 1, true},
    /* esmini's --csv_logger. */
    {{"TimeStamp", "Entity_Name", "World_Position_X", "World_Position_Y", "World_Position_Z",
      "World_Heading_Angle", "World_Pitch_Angle", [LOG_LENGTH] = "bb_length", "bb_width",
      "bb_height", "bb_x", "bb_y"},
     1,
     true},
};

typedef struct Heading {
    Span name;
    Span owner; /* the "1" of "#1 bb_x [m]"; empty if the column is shared */
    Span unit;
} Heading;

static Heading heading_at(const LogLine *row, size_t column)
{
    Span rest = log_line_cell(row, column);
    Heading heading = {0};
    if (span_take_prefix(&rest, "#")) {
        heading.owner = span_take_until(&rest, ' ');
    }
    heading.name = span_trim(span_take_until(&rest, '['));
    if (span_is(heading.name, "Entitity_Name")) { /* esmini's spelling until 2.37.5 */
        heading.name = span_of("Entity_Name");
    }
    heading.unit = span_trim(span_take_until(&rest, ']'));
    return heading;
}

const LogLayout *log_layout_of(const LogLine *row)
{
    for (size_t column = 0; column < row->count; column++) {
        for (size_t i = 0; i < COUNT_OF(layouts); i++) {
            if (span_is(heading_at(row, column).name, layouts[i].headings[LOG_TIME])) {
                return &layouts[i];
            }
        }
    }
    return NULL;
}

static LogField field_named(const LogLayout *layout, Span name)
{
    LogField field = 0;
    while (field < LOG_FIELD_COUNT &&
           !(layout->headings[field] && span_is(name, layout->headings[field]))) {
        field++;
    }
    return field;
}

static const char *unit_of(const LogLayout *layout, LogField field)
{
    if (field == LOG_HEADING || field == LOG_PITCH || field == LOG_ROLL) {
        return layout->is_from_esmini ? "rad" : "deg";
    }
    if (field == LOG_NAME || field == LOG_KIND) {
        return "-";
    }
    return field == LOG_TIME ? "s" : "m";
}

static void note_ignored(DriveLog *log, Span name)
{
    size_t used = strlen(log->ignored_columns);
    snprintf(log->ignored_columns + used, sizeof log->ignored_columns - used, "%s%.*s",
             used > 0 ? ", " : "", SPAN_QUOTE(name));
}

static bool take_heading(LogColumns *columns, Heading heading, size_t column, size_t line,
                         DriveLog *log, lid_error *error)
{
    const LogLayout *layout = columns->layout;
    LogField field = field_named(layout, heading.name);
    if (field == LOG_FIELD_COUNT) {
        if (!layout->is_from_esmini) {
            note_ignored(log, heading.name);
        }
        return true;
    }
    if (heading.unit.size > 0 && !span_is(heading.unit, unit_of(layout, field))) {
        return lid_fail(error, log->path, line, "the column %s must be in [%s], not [%.*s]",
                        layout->headings[field], unit_of(layout, field), SPAN_QUOTE(heading.unit));
    }
    if (!columns->has[field]) {
        columns->has[field] = true;
        columns->at[field] = column;
        return true;
    }
    return (columns->stride > 0 && (column - columns->at[field]) % columns->stride == 0) ||
           lid_fail(error, log->path, line, "the column %s is there twice",
                    layout->headings[field]);
}

static bool check_required(const LogColumns *columns, size_t line, const DriveLog *log,
                           lid_error *error)
{
    const LogLayout *layout = columns->layout;
    LogField last = layout->is_from_esmini ? LOG_HEADING : LOG_Y;
    for (LogField field = 0; field <= last; field++) {
        if (!columns->has[field]) {
            return lid_fail(error, log->path, line, "%s needs a column %s; see lid-drives(7)",
                            layout->is_from_esmini ? "a log in esmini's layout" : "a drive log",
                            layout->headings[field]);
        }
    }
    return true;
}

bool log_columns_find(LogColumns *columns, const LogLine *row, size_t line, DriveLog *log,
                      lid_error *error)
{
    columns->count = row->count;
    for (size_t column = 0; columns->layout->is_from_esmini && column < row->count; column++) {
        Span owner = heading_at(row, column).owner;
        if (owner.size == 0 && columns->stride > 0) {
            return lid_fail(error, log->path, line,
                            "the column \"%.*s\" belongs to no road user, so it must come before "
                            "those of #1",
                            SPAN_QUOTE(log_line_cell(row, column)));
        }
        columns->shared_count += owner.size == 0;
        columns->stride += span_is(owner, "1");
    }
    for (size_t column = 0; column < row->count; column++) {
        if (!take_heading(columns, heading_at(row, column), column, line, log, error)) {
            return false;
        }
    }
    log->may_have_offset = columns->layout->is_from_esmini;
    log->has_heading = columns->has[LOG_HEADING];
    log->has_z = columns->has[LOG_Z];
    log->has_pitch = columns->has[LOG_PITCH];
    log->has_roll = columns->has[LOG_ROLL];
    log->lacks_sizes = columns->layout->is_from_esmini && !columns->has[LOG_LENGTH];
    return check_required(columns, line, log, error);
}
