/* The problem: rows come one road user at a time, and the simulator may be waiting for our answer.
 * So we must tell when all rows for a time are here, without asking for those of the next.
 *
 * They are if everybody whom we know has a row at that time or later, and no newcomer's row can
 * follow. An empty line or a later time says that none can, and so does a moment's silence.
 *
 * Somebody who has no such row may have left, or may only have fewer rows than the rest. We read on
 * for a while to find out, and take a longer silence for the answer that they have left. */
#include "tools/lab/drive/pose_stream.h"

#include "base/maths.h"
#include "control/lamp_cycle.h"
#include "formats/base/clock.h"

#include <stdlib.h>

/* Choices, which lid-drives(7) states. */
#define MOMENT_S 0.002
#define SILENCE_S 0.5
#define READ_AHEAD_S 10.0 /* of the log's time */

#define STANDING_S 1.0 /* whoever has not shown a heading in this time is standing */

static const Track *our_track(const PoseStream *stream)
{
    return &stream->reader.log->tracks.items[stream->ego];
}

static bool has_reached(const Track *track, double log_time_s)
{
    return track_end_s(track) >= log_time_s - TRACK_ROUNDING_S;
}

static void warn_of_lateness(PoseStream *stream)
{
    if (stream->reader.row_time_s <= stream->given_s + TRACK_ROUNDING_S &&
        !stream->told_of_lateness) {
        stream->told_of_lateness = true;
        drive_warn(stream->listener,
                   LINE_PIPE_NAME ":%zu: this row for %.10g s came after that cycle had run; write "
                                  "each time's rows at once",
                   stream->pipe.line_number, stream->reader.row_time_s);
    }
}

/* False if no line has come, or if it was bad. */
static bool take_line(PoseStream *stream, double wait_s)
{
    Span line;
    if (stream->failure.status != LID_OK || !line_pipe_next(&stream->pipe, wait_s, &line)) {
        return false;
    }
    LogReader *reader = &stream->reader;
    if (!log_reader_take(reader, line, &stream->failure)) {
        return false;
    }
    bool is_row = reader->row.count > 0 && reader->log->tracks.count > 0;
    stream->is_flushed = !is_row && (stream->is_flushed || span_trim(line).size == 0);
    if (is_row) {
        warn_of_lateness(stream);
    }
    return true;
}

/* With no column of headings, one follows from the rows just after the time. */
static bool lacks_heading(const DriveLog *log, const Track *track, double log_time_s)
{
    if (log->has_heading) {
        return false;
    }
    const TrackPoint *last = &track->points.items[track->points.count - 1];
    const TrackPoint *next = last;
    while (next > track->points.items && next[-1].time_s >= log_time_s - TRACK_ROUNDING_S) {
        next--;
    }
    return last->travelled_m < next->travelled_m + TRACK_HEADING_BASE_M &&
           last->time_s < next->time_s + STANDING_S;
}

/* How long the next line is worth waiting for; NaN if the time's rows are all here. */
static double patience_s(const PoseStream *stream, double log_time_s)
{
    const DriveLog *log = stream->reader.log;
    double ahead_s = stream->reader.latest_s - log_time_s;
    const Track *ours = our_track(stream);
    if (ahead_s < -TRACK_ROUNDING_S || (ours->points.count > 1 && !has_reached(ours, log_time_s))) {
        return ahead_s > READ_AHEAD_S ? NAN : INFINITY;
    }
    double wait_s = ahead_s > TRACK_ROUNDING_S ? NAN : MOMENT_S;
    for (size_t i = 0; ahead_s <= READ_AHEAD_S && i < log->tracks.count; i++) {
        const Track *track = &log->tracks.items[i];
        if (!has_reached(track, log_time_s)) {
            wait_s = has_reached(track, stream->given_s) ? SILENCE_S : wait_s;
        } else if (lacks_heading(log, track, log_time_s)) {
            wait_s = fmax(wait_s, MOMENT_S);
        }
    }
    bool is_first = isinf(stream->given_s);
    wait_s = is_first && !isnan(wait_s) ? SILENCE_S : wait_s;
    return stream->is_flushed && !isnan(wait_s) ? 0 : wait_s;
}

static void face_forwards(PoseStream *stream)
{
    DriveLog *log = stream->reader.log;
    for (size_t i = 0; !log->has_heading && i < log->tracks.count; i++) {
        Track *track = &log->tracks.items[i];
        track_face_forwards(track);
        bool is_new = track->points.count == 1 &&
                      fabs(track_start_s(track) - stream->given_s) < TRACK_ROUNDING_S;
        if (is_new && stream->reader.latest_s < stream->given_s + TRACK_ROUNDING_S &&
            log->is_growing && !stream->told_of_headings) {
            stream->told_of_headings = true;
            drive_warn(stream->listener,
                       LINE_PIPE_NAME ": with no column heading_deg, \"%.60s\" faces along x "
                                      "until it has moved",
                       track->name);
        }
    }
}

static void warn_of_standing(PoseStream *stream)
{
    const Track *ours = our_track(stream);
    if (!has_reached(ours, stream->given_s) && !stream->told_of_standing) {
        stream->told_of_standing = true;
        drive_warn(stream->listener,
                   LINE_PIPE_NAME
                   ": our vehicle \"%.60s\" has a single row so far, so we stand still",
                   ours->name);
    }
}

/* Tracks up to ours stay in their places, since the world knows ours by its place. */
static void forget_before(PoseStream *stream, double log_time_s)
{
    DriveLog *log = stream->reader.log;
    size_t kept = 0;
    for (size_t i = 0; i < log->tracks.count; i++) {
        Track *track = &log->tracks.items[i];
        if (i > stream->ego && track->points.count > 1 && track_end_s(track) < log_time_s) {
            track_free(track);
        } else {
            track_forget_before(track, log_time_s);
            log->tracks.items[kept++] = *track;
        }
    }
    log->tracks.count = kept;
}

/* Gives what patience was left. A simulator that runs on in real time is never silent, so the wait
 * for somebody who has left counts from its start. */
static double read_rows(PoseStream *stream, double log_time_s, bool waits)
{
    double give_up_s = NAN; /* on the wall clock */
    for (;;) {
        double patience = patience_s(stream, log_time_s);
        double wait_s = waits || isfinite(patience) ? patience : 0;
        if (patience == SILENCE_S) {
            give_up_s = fmin(give_up_s, clock_s() + (waits ? SILENCE_S : CYCLE_S));
            wait_s = fmax(give_up_s - clock_s(), 0);
        }
        if (isnan(patience) || !take_line(stream, wait_s)) {
            return patience;
        }
    }
}

static PoseState read_up_to(PoseStream *stream, double log_time_s, bool waits)
{
    double wait_s = read_rows(stream, log_time_s, waits);
    DriveLog *log = stream->reader.log;
    const Track *ours = our_track(stream);
    log->is_growing = !line_pipe_has_ended(&stream->pipe);
    if (isnan(wait_s) && ours->points.count > 1 && !has_reached(ours, log_time_s)) {
        lid_error_set(&stream->failure, LID_ERROR_INPUT, LINE_PIPE_NAME, stream->pipe.line_number,
                      "our vehicle \"%.60s\" has had no row since %.10g s", ours->name,
                      track_end_s(ours));
    }
    if (stream->failure.status != LID_OK) {
        return POSES_FAILED;
    }
    if (isinf(wait_s)) {
        return log->is_growing ? POSES_PENDING : POSES_ENDED;
    }
    return POSES_READY;
}

/* The first cycle has no past to take rates from, so it uses the next rows if they are here. */
static void peek_at_next_rows(PoseStream *stream, double log_time_s)
{
    double next_s = log_time_s + CYCLE_S;
    for (bool has_more = true; has_more && !isnan(patience_s(stream, next_s));) {
        has_more = take_line(stream, stream->is_flushed ? 0 : MOMENT_S);
    }
}

PoseState pose_stream_advance(PoseStream *stream, double time_s, double memory_s, bool waits,
                              lid_error *error)
{
    double log_time_s = stream->start_s + time_s;
    if (log_time_s <= stream->given_s) {
        return POSES_READY;
    }
    PoseState state = read_up_to(stream, log_time_s, waits);
    if (state == POSES_FAILED && error) {
        *error = stream->failure;
    }
    if (state == POSES_READY && isinf(stream->given_s)) {
        peek_at_next_rows(stream, log_time_s);
    }
    if (state == POSES_READY) {
        stream->given_s = log_time_s;
        stream->reader.earliest_s = log_time_s - TRACK_ROUNDING_S;
        face_forwards(stream);
        warn_of_standing(stream);
        forget_before(stream, log_time_s - memory_s);
    }
    return state;
}

static const Track *find_ours(const DriveLog *log, const char *name)
{
    return name ? drive_log_find(log, name) : log->tracks.items;
}

bool pose_stream_open(PoseStream *stream, DriveLog *log, const char *ego_name,
                      lid_lab_listener listener, lid_error *error)
{
    *stream = (PoseStream){.listener = listener, .given_s = -INFINITY};
    if (!log_reader_start(&stream->reader, log, LINE_PIPE_NAME, error)) {
        return false;
    }
    bool has_more = true;
    while (has_more && !find_ours(log, ego_name)) {
        has_more = take_line(stream, INFINITY);
    }
    if (stream->failure.status != LID_OK) {
        *error = stream->failure;
        return false;
    }
    const Track *ours = find_ours(log, ego_name);
    if (!ours) {
        /* If only the name is wrong, the world says so, as it does for a file. */
        return log_reader_finish(&stream->reader, error);
    }
    stream->ego = (size_t)(ours - log->tracks.items);
    stream->start_s = fmax(track_start_s(ours), 0);
    return pose_stream_advance(stream, 0, 0, true, error) != POSES_FAILED;
}

void pose_stream_free(PoseStream *stream)
{
    line_pipe_free(&stream->pipe);
    log_reader_free(&stream->reader);
}
