/* The text is split one line at a time, so a long log needs little more memory than its tracks. */
#include "formats/drive/drive_log.h"

#include "formats/base/choice.h"
#include "formats/base/number.h"
#include "formats/base/text.h"

#include "formats/tables/typed/table_file.h"

/* esmini writes six lines before its header. */
enum {
    MAX_PREAMBLE_LINES = 50
};

/* Ample for seconds since 1970 and for any map grid, and small enough that no sum overflows. */
#define LARGEST_NUMBER 1e11
#define SMALLEST_SIZE_M 0.05
#define LARGEST_SIZE_M 100.0

#define SCENARIO_ADVICE                                                                            \
    "an OpenSCENARIO file must be played first; run `esmini --osc FILE --headless "                \
    "--fixed_timestep 0.02 --csv_logger drive.csv`, and give drive.csv"

/* Where the rear axle of our usual car is, as a share of its length from the front. */
#define REAR_AXLE_SHARE (3.5 / 4.3)

#define FAIL(reader, ...)                                                                          \
    lid_fail((reader)->error, (reader)->log->path, (reader)->line_number, __VA_ARGS__)

static char separator_in(Span line)
{
    if (span_has(line, '\t') && !span_has(line, ',')) {
        return '\t';
    }
    return span_has(line, ';') ? ';' : ',';
}

static bool fail_for_header(const LogReader *reader)
{
    return lid_fail(reader->error, reader->log->path, 1,
                    "this is no drive log: no header has a column time_s, or esmini's time or "
                    "TimeStamp; see lid-drives(7)");
}

static bool look_for_header(LogReader *reader, Span line)
{
    Span tag = span_trim(line);
    if (span_take_prefix(&tag, "<OpenSCENARIO")) {
        return lid_fail(reader->error, reader->log->path, 0, SCENARIO_ADVICE);
    }
    reader->separator = separator_in(line);
    if (!log_line_split(&reader->row, line, reader->separator, reader->error)) {
        return false;
    }
    reader->columns.layout = reader->row.count > 1 ? log_layout_of(&reader->row) : NULL;
    if (reader->columns.layout) {
        return log_columns_find(&reader->columns, &reader->row, reader->line_number, reader->log,
                                reader->error);
    }
    return reader->line_number < MAX_PREAMBLE_LINES || fail_for_header(reader);
}

/* Empty if the log has no such column. */
static Span cell_of(const LogReader *reader, LogField field)
{
    size_t column = reader->columns.at[field] + (field == LOG_TIME ? 0 : reader->shift);
    return reader->columns.has[field] ? log_line_cell(&reader->row, column) : span_of("");
}

/* Leaves `value` as it is if the log has no such column. */
static bool read_number(const LogReader *reader, LogField field, double *value)
{
    if (!reader->columns.has[field]) {
        return true;
    }
    Span cell = cell_of(reader, field);
    const char *heading = reader->columns.layout->headings[field];
    if (!(reader->separator == ',' ? number_parse : number_parse_either_mark)(cell, value)) {
        return FAIL(reader, "%s must be a number, not \"%.*s\"", heading, SPAN_QUOTE(cell));
    }
    return fabs(*value) <= LARGEST_NUMBER || FAIL(reader, "%s is too large: %g", heading, *value);
}

static bool read_point(const LogReader *reader, TrackPoint *point)
{
    Attitude *attitude = &point->attitude;
    bool ok = read_number(reader, LOG_TIME, &point->time_s) &&
              read_number(reader, LOG_X, &point->position_m.x) &&
              read_number(reader, LOG_Y, &point->position_m.y) &&
              read_number(reader, LOG_Z, &point->position_m.z) &&
              read_number(reader, LOG_HEADING, &attitude->heading_rad) &&
              read_number(reader, LOG_PITCH, &attitude->pitch_rad) &&
              read_number(reader, LOG_ROLL, &attitude->roll_rad);
    attitude->heading_rad *= reader->columns.layout->rad_per_angle;
    attitude->pitch_rad *= reader->columns.layout->rad_per_angle;
    attitude->roll_rad *= reader->columns.layout->rad_per_angle;
    return ok;
}

/* A blank keeps the size as it is. So does 0 from esmini, which means that there is no box. */
static bool read_size(const LogReader *reader, LogField field, double *size_m)
{
    double given_m = 0;
    if (cell_of(reader, field).size == 0) {
        return true;
    }
    if (!read_number(reader, field, &given_m)) {
        return false;
    }
    if (given_m == 0 && reader->columns.layout->is_from_esmini) {
        reader->log->lacks_sizes = true;
        return true;
    }
    *size_m = given_m;
    return (given_m >= SMALLEST_SIZE_M && given_m <= LARGEST_SIZE_M) ||
           FAIL(reader, "%s must be from %g to %g m, not %g",
                reader->columns.layout->headings[field], SMALLEST_SIZE_M, LARGEST_SIZE_M, given_m);
}

static bool read_sizes(const LogReader *reader, VehicleKind kind, VehicleSize *size)
{
    *size = vehicle_usual_size(kind);
    return read_size(reader, LOG_LENGTH, &size->length_m) &&
           read_size(reader, LOG_WIDTH, &size->width_m) &&
           read_size(reader, LOG_HEIGHT, &size->height_m);
}

static bool read_kind(const LogReader *reader, VehicleKind *kind)
{
    Span name = cell_of(reader, LOG_KIND);
    if (name.size == 0) {
        VehicleSize size;
        bool ok = read_sizes(reader, VEHICLE_CAR, &size);
        *kind = vehicle_kind_of_size(size);
        return ok;
    }
    int choice = choice_find(VEHICLE_KIND_NAMES, name);
    *kind = (VehicleKind)choice;
    return choice >= 0 || FAIL(reader, "kind must be one of %s, not \"%.*s\"", VEHICLE_KIND_NAMES,
                               SPAN_QUOTE(name));
}

/* A road user's kind and size are those of its first row. */
static bool read_body(const LogReader *reader, Track *track)
{
    if (!read_kind(reader, &track->kind) || !read_sizes(reader, track->kind, &track->size)) {
        return false;
    }
    if (!reader->columns.layout->is_from_esmini) {
        return true;
    }
    double length_m = track->size.length_m;
    Vec3d middle_m = {(REAR_AXLE_SHARE - 0.5) * length_m, 0, 0};
    bool ok =
        read_number(reader, LOG_BOX_X, &middle_m.x) && read_number(reader, LOG_BOX_Y, &middle_m.y);
    track->front_m = (Vec3d){middle_m.x + length_m / 2, middle_m.y, 0};
    return ok && (vec3d_length(middle_m) <= LARGEST_SIZE_M ||
                  FAIL(reader, "bb_x and bb_y must be within %g m", LARGEST_SIZE_M));
}

/* Takes over `name`. */
static Track *add_track(const LogReader *reader, char *name)
{
    DriveLog *log = reader->log;
    Track track = {.name = name, .number = log->next_number++};
    if ((log->tracks.count < MAX_LOG_TRACKS ||
         FAIL(reader, "a log may have %d road users at most", MAX_LOG_TRACKS)) &&
        read_body(reader, &track) &&
        (LIST_PUSH(log->tracks, track) || lid_fail_memory(reader->error))) {
        return &log->tracks.items[log->tracks.count - 1];
    }
    free(name);
    return NULL;
}

static bool read_road_user(LogReader *reader)
{
    TrackPoint point = {0};
    if (cell_of(reader, LOG_NAME).size == 0) {
        return FAIL(reader, "%s is empty", reader->columns.layout->headings[LOG_NAME]);
    }
    if (!read_point(reader, &point)) {
        return false;
    }
    if (point.time_s < reader->earliest_s) {
        return FAIL(reader,
                    "this row for %.10g s is late: the drive is at %.2f s already; give the rows "
                    "in the order of their times",
                    point.time_s, reader->earliest_s);
    }
    reader->row_time_s = point.time_s;
    reader->latest_s = fmax(reader->latest_s, point.time_s);
    char *name = text_clean_copy(cell_of(reader, LOG_NAME));
    if (!name) {
        return lid_fail_memory(reader->error);
    }
    Track *track = drive_log_find(reader->log, name);
    if (track) {
        free(name);
        if (point.time_s < track_end_s(track)) {
            return FAIL(reader, "the time of \"%.60s\" goes back from %.10g s to %.10g s",
                        track->name, track_end_s(track), point.time_s);
        }
    } else {
        track = add_track(reader, name);
    }
    return track && (track_add(track, point) || lid_fail_memory(reader->error));
}

/* A row of --csv_logger grows and shrinks as road users enter and leave the scenario. */
static bool read_row(LogReader *reader)
{
    const LogColumns *columns = &reader->columns;
    const LogLine *row = &reader->row;
    if (columns->stride == 0) {
        return (row->ends.count >= columns->count && row->count <= columns->count)
                   ? read_road_user(reader)
                   : FAIL(reader, "this row has %zu cells, and the header has %zu", row->ends.count,
                          columns->count);
    }
    for (reader->shift = 0; columns->shared_count + reader->shift < row->count;
         reader->shift += columns->stride) {
        if (columns->shared_count + reader->shift + columns->stride > row->ends.count) {
            return FAIL(reader, "this row ends in the middle of a road user's %zu cells",
                        columns->stride);
        }
        if (!read_road_user(reader)) {
            return false;
        }
    }
    return true;
}

bool log_reader_start(LogReader *reader, DriveLog *log, const char *path, lid_error *error)
{
    *reader = (LogReader){log, .earliest_s = -INFINITY, .latest_s = -INFINITY};
    log->path = strdup(path);
    return log->path || lid_fail_memory(error);
}

bool log_reader_take(LogReader *reader, Span line, lid_error *error)
{
    reader->error = error;
    reader->line_number++;
    if (!reader->columns.layout) {
        return look_for_header(reader, line);
    }
    return log_line_split(&reader->row, line, reader->separator, error) &&
           (reader->row.count == 0 || read_row(reader));
}

bool log_reader_finish(LogReader *reader, lid_error *error)
{
    DriveLog *log = reader->log;
    reader->error = error;
    for (size_t i = 0; !log->has_heading && i < log->tracks.count; i++) {
        track_face_forwards(&log->tracks.items[i]);
    }
    return (reader->columns.layout || fail_for_header(reader)) &&
           (log->tracks.count > 0 || FAIL(reader, "there are no rows below the header"));
}

void log_reader_free(LogReader *reader)
{
    log_line_free(&reader->row);
}

bool drive_log_parse(DriveLog *log, Span text, const char *path, lid_error *error)
{
    LogReader reader;
    Lines lines = {text};
    bool ok = log_reader_start(&reader, log, path, error);
    for (Span line; ok && lines_next(&lines, &line);) {
        ok = log_reader_take(&reader, line, error);
    }
    ok = ok && log_reader_finish(&reader, error);
    log_reader_free(&reader);
    return ok;
}

bool drive_log_read(DriveLog *log, const char *path, lid_error *error)
{
    if (span_is(path_ending(path), "xosc")) {
        return lid_fail(error, path, 0, SCENARIO_ADVICE);
    }
    TableFile file;
    bool ok = table_file_open(&file, path, DRIVE_SHEETS, NULL, error) &&
              drive_log_parse(log, file.content.text, file.content.path, error);
    table_file_close(&file);
    return ok;
}
