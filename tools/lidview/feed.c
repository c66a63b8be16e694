#include "tools/lidview/feed.h"

#include "tools/common/console.h"

#include <poll.h>
#include <unistd.h>

#define PIPE_NAME "(standard input)"

enum {
    READ_BYTES = 1 << 16,
    LONGEST_LINE_BYTES = 1 << 26
};

bool feed_open(Feed *feed, const Settings *settings, const Lamp *left, const Lamp *right,
               lid_error *error)
{
    const ControlSettings *control = &settings->control;
    feed->timeline = (Timeline){.lamps = {left, right}};
    feed->waits_for_pipe = !settings_want_window(settings);
    feed->pipe_offset_s = feed->waits_for_pipe ? 0 : NAN;
    feed->is_pipe = control->play && strcmp(control->play, "-") == 0;
    if (control->listen) {
        feed->listener =
            listener_start(control->listen, left->sources.count, right->sources.count, error);
        if (feed->listener) {
            console_say("listening on %s", listener_address(feed->listener));
        }
        return feed->listener != NULL;
    }
    bool ok =
        !control->play || feed->is_pipe || timeline_read(&feed->timeline, control->play, error);
    lamp_tell_warnings(&feed->timeline.doubts);
    return ok;
}

void feed_close(Feed *feed)
{
    listener_stop(feed->listener);
    timeline_free(&feed->timeline);
    buffer_free(&feed->unread);
    *feed = (Feed){0};
}

/* Returns false if no input is available now. */
static bool read_more(Feed *feed)
{
    struct pollfd wait = {STDIN_FILENO, POLLIN};
    if (feed->pipe_has_ended || poll(&wait, 1, feed->waits_for_pipe ? -1 : 0) <= 0) {
        return false;
    }
    char bytes[READ_BYTES];
    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    feed->pipe_has_ended =
        size <= 0 || feed->unread.count > LONGEST_LINE_BYTES || feed->unread.failed;
    buffer_add(&feed->unread, feed->pipe_has_ended ? "\n" : bytes,
               feed->pipe_has_ended ? 1 : (size_t)size);
    return true;
}

/* In a window, a bad row is counted and skipped. */
static bool take_line(Feed *feed, Span line, lid_error *error)
{
    size_t size = line.size + 1;
    span_take_suffix(&line, "\r");
    bool ok = timeline_take_line(&feed->timeline, line, PIPE_NAME, ++feed->pipe_line, error);
    if (ok && feed->pipe_has_ended && size == feed->unread.count) {
        ok = timeline_take_end(&feed->timeline, PIPE_NAME, error);
    }
    lamp_tell_warnings(&feed->timeline.doubts);
    memmove(feed->unread.items, feed->unread.items + size, feed->unread.count - size);
    buffer_truncate(&feed->unread, feed->unread.count - size);
    if (!ok && !feed->waits_for_pipe && feed->timeline.times_s.count > 0) {
        if (feed->counts.bad++ == 0) {
            console_say("warning: %s", error->message);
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
        Span rest = {feed->unread.items, feed->unread.count};
        if (span_has(rest, '\n')) {
            if (!take_line(feed, span_take_until(&rest, '\n'), error)) {
                return false;
            }
        } else if (!read_more(feed)) {
            return true;
        }
    }
}

bool feed_take(Feed *feed, double time_s, float *const *weights, lid_error *error)
{
    if (feed->listener) {
        feed->counts = listener_take(feed->listener, weights);
        return true;
    }
    if (feed->is_pipe && !follow_pipe(feed, time_s, error)) {
        return false;
    }
    const Timeline *timeline = &feed->timeline;
    ptrdiff_t row = timeline_row_at(timeline, time_s + (feed->is_pipe ? feed->pipe_offset_s : 0));
    for (size_t side = 0; row >= 0 && side < SIDE_COUNT; side++) {
        memcpy(weights[side], timeline_weights(timeline, (size_t)row, side),
               timeline->lamps[side]->sources.count * sizeof(float));
    }
    return true;
}

bool feed_is_live(const Feed *feed)
{
    return feed->listener ||
           (feed->is_pipe && (!feed->pipe_has_ended || feed->timeline.times_s.count > 1));
}

double feed_length_s(const Feed *feed)
{
    size_t rows = feed->is_pipe ? 0 : feed->timeline.times_s.count;
    return rows > 0 ? feed->timeline.times_s.items[rows - 1] : 0;
}
