#include "tools/lab/drive/feed.h"

#include "formats/base/clock.h"

enum {
    USUAL_RUN_S = 10,
    LONGEST_RUN_H = 24 /* a longer file most likely has its times in another unit */
};

void feed_close(Feed *feed)
{
    program_stop(&feed->program);
    sender_close(&feed->sender);
    listener_stop(feed->listener);
    frame_feed_close(&feed->frames);
    timeline_free(&feed->timeline);
    line_pipe_free(&feed->pipe);
    *feed = (Feed){0};
}

/* In a window, a bad row is counted and skipped. `line` is NULL for the pipe's end. */
static bool take_line(Feed *feed, const Span *line, lid_error *error)
{
    Timeline *timeline = &feed->timeline;
    bool ok =
        line ? timeline_take_line(timeline, *line, LINE_PIPE_NAME, feed->pipe.line_number, error)
             : timeline_take_end(timeline, LINE_PIPE_NAME, error);
    timeline_tell_warnings(timeline);
    if (!ok && !feed->waits_for_pipe && feed->timeline.times_s.count > 0) {
        if (feed->counts.bad++ == 0) {
            drive_warn(listener_of_lamp(feed->timeline.lamps[SIDE_LEFT]), "%s", error->message);
        }
        return true;
    }
    return ok;
}

/* Reads up to the first row in the future. Keeps only that row and the one in effect now. */
static bool follow_pipe(Feed *feed, double time_s, lid_error *error)
{
    Timeline *timeline = &feed->timeline;
    for (;;) {
        size_t rows = timeline->times_s.count;
        if (rows > 0 && isnan(feed->pipe_offset_s)) {
            feed->pipe_offset_s = timeline->times_s.items[0] - time_s;
        }
        ptrdiff_t row = timeline_row_at(timeline, time_s + feed->pipe_offset_s);
        if (row + 1 < (ptrdiff_t)rows) {
            return true;
        }
        if (row > 0) {
            timeline_drop_rows(timeline, (size_t)row);
        }
        Span line;
        bool has_line = line_pipe_next(&feed->pipe, feed->waits_for_pipe ? INFINITY : 0, &line);
        if (!has_line && (feed->pipe_has_ended || !line_pipe_has_ended(&feed->pipe))) {
            return true;
        }
        feed->pipe_has_ended = !has_line;
        if (!take_line(feed, has_line ? &line : NULL, error)) {
            return false;
        }
    }
}

static bool take_from_timeline(Feed *feed, double time_s, ControllerAnswer *answer,
                               lid_error *error)
{
    if (feed->is_pipe && !follow_pipe(feed, time_s, error)) {
        return false;
    }
    const Timeline *timeline = &feed->timeline;
    ptrdiff_t row = timeline_row_at(timeline, time_s + (feed->is_pipe ? feed->pipe_offset_s : 0));
    feed->row_time_s = row >= 0 ? timeline->times_s.items[row] : -INFINITY;
    answer->turn_deg = notes_turn_at(&timeline->notes, feed->row_time_s);
    for (size_t side = 0; row >= 0 && side < SIDE_COUNT; side++) {
        memcpy(answer->commands[side], timeline_weights(timeline, (size_t)row, side),
               timeline->lamps[side]->sources.count * sizeof(float));
    }
    return true;
}

static bool feed_step(void *context, const ControllerInput *input, ControllerAnswer *answer,
                      lid_error *error)
{
    Feed *feed = context;
    if (feed->sender.place && !sender_send(&feed->sender, input, error)) {
        return false;
    }
    if (feed->listener) {
        feed->counts = listener_take(feed->listener, answer->commands);
        return true;
    }
    return feed->program.rig ? program_step(&feed->program, input, answer, error)
                             : take_from_timeline(feed, input->time_s, answer, error);
}

static bool take_recorded_frame(Feed *feed, const FrameRequest *request, FrameVersion *frame,
                                lid_error *error)
{
    RecordedImager *imager = &feed->timeline.notes.imagers[request->side][request->imager];
    const char *path = feed->is_pipe ? LINE_PIPE_NAME : feed->timeline_path;
    bool is_recorded = false;
    if (!recorded_imager_show(imager, feed->row_time_s, &is_recorded, path, error)) {
        return false;
    }
    if (!is_recorded) {
        return true;
    }
    if (frame->frame && !feed->told_of_replaced_frames) {
        feed->told_of_replaced_frames = true;
        drive_warn(listener_of_lamp(feed->timeline.lamps[SIDE_LEFT]),
                   "%s: the recording has its own frames, which take the place of --frame", path);
    }
    const lid_frame *shown = &imager->shown.frame;
    *frame = (FrameVersion){shown->values ? shown : NULL, imager->version};
    return true;
}

/* A frame that was recorded, or has come by UDP, takes the place of any other. */
static bool get_frame(void *context, const FrameRequest *request, FrameVersion *frame,
                      lid_error *error)
{
    Feed *feed = context;
    bool ok =
        frame_feed_get(&feed->frames, feed->timeline.lamps[request->side], request, frame, error) &&
        take_recorded_frame(feed, request, frame, error);
    if (feed->listener) {
        listener_take_frame(feed->listener, request->side, request->imager, frame);
    }
    return ok;
}

static bool open_listener(Feed *feed, const char *place, const Rig *rig, lid_error *error)
{
    feed->listener = listener_start(place, rig->lamps[SIDE_LEFT].cycle.lamp,
                                    rig->lamps[SIDE_RIGHT].cycle.lamp, error);
    return feed->listener != NULL;
}

static bool read_timeline(Feed *feed, const char *path, Lamp *lamp, lid_error *error)
{
    lamp_add_input(lamp, path);
    feed->timeline_path = path;
    bool ok = timeline_read(&feed->timeline, path, error);
    timeline_tell_warnings(&feed->timeline);
    return ok;
}

bool feed_open(Feed *feed, const ControlOptions *options, Rig *rig,
               LabBeam *const beams[SIDE_COUNT], bool in_window, lid_error *error)
{
    feed->timeline = (Timeline){.lamps = {beams[SIDE_LEFT]->lamp, beams[SIDE_RIGHT]->lamp}};
    feed->waits_for_pipe = !in_window;
    feed->pipe_offset_s = in_window ? NAN : 0;
    feed->is_pipe = options->play && strcmp(options->play, "-") == 0;
    rig->supply = (FrameSupply){get_frame, feed};
    bool ok = frame_feed_open(&feed->frames, &options->footage, beams, in_window, error) &&
              program_start(&feed->program, &options->program, rig, feed->timeline.lamps, error) &&
              (!options->send || sender_open(&feed->sender, options->send, error)) &&
              (!options->listen || open_listener(feed, options->listen, rig, error)) &&
              (!options->play || feed->is_pipe ||
               read_timeline(feed, options->play, beams[SIDE_LEFT]->lamp, error));
    if (control_options_have_outside(options)) {
        rig->outside = (OutsideController){feed_step, feed};
    }
    return ok;
}

void feed_keep_pace(Feed *feed, long cycles_done)
{
    if (!feed->listener && !feed->sender.place) {
        return;
    }
    feed->first_cycle_s = cycles_done == 0 ? clock_s() : feed->first_cycle_s;
    double early_s = feed->first_cycle_s + (double)cycles_done * CYCLE_S - clock_s();
    if (early_s > 0) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * early_s)}, NULL);
    }
}

bool feed_is_live(const Feed *feed)
{
    return feed->listener || feed->sender.place || feed->program.rig ||
           frame_feed_is_live(&feed->frames) ||
           (feed->is_pipe && (!feed->pipe_has_ended || feed->timeline.times_s.count > 1));
}

double feed_length_s(const Feed *feed)
{
    size_t rows = feed->is_pipe ? 0 : feed->timeline.times_s.count;
    return fmax(rows > 0 ? feed->timeline.times_s.items[rows - 1] : 0,
                frame_feed_length_s(&feed->frames));
}

/* What sets the end of a run with no --frames. */
typedef struct Ending {
    const char *what, *path;
    double time_s;
} Ending;

static Ending ending_of(const Feed *feed, const World *world)
{
    double played_s = feed_length_s(feed);
    if (played_s > 0 && !world_test_track(world)) {
        bool is_footage = played_s == frame_feed_length_s(&feed->frames);
        return is_footage ? (Ending){"footage", NULL, played_s}
                          : (Ending){"timeline", feed->timeline_path, played_s};
    }
    const char *log_path = world_log_path(world);
    return (Ending){log_path ? "drive" : "route at this speed", log_path, world_end_s(world)};
}

bool feed_cycles_to_end(const Feed *feed, const World *world, double start_s, long *count,
                        lid_error *error)
{
    Ending ending = ending_of(feed, world);
    if (!isfinite(ending.time_s)) {
        *count = lround(USUAL_RUN_S / CYCLE_S);
        return true;
    }
    if (ending.time_s - start_s > LONGEST_RUN_H * 3600.0) {
        return lid_fail_as(LID_ERROR_LIMIT, error, ending.path, 0,
                           "the %s lasts %.10g s, past the limit of %d hours for a run; %srun a "
                           "part with --start and --frames",
                           ending.what, ending.time_s, LONGEST_RUN_H,
                           ending.path ? "check its times, or " : "");
    }
    *count = 1 + (long)fmax((ending.time_s - start_s) / CYCLE_S + 1e-6, 0);
    return true;
}
