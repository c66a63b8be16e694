#include "tools/lidview/eye.h"

/* This long after the picture's last change, the eye counts as fully adapted. By then it has come
 * within 0.3 % of that. */
#define SETTLING_S 6.0

/* The eye follows the scene's time. Where that stands still or runs backward, or the picture cuts
 * to another view, there is no earlier picture to adapt from. */
static bool starts_adapted(const Viewer *half, const Frame *frame, long elapsed_ticks)
{
    const Frame *last = &half->frame;
    return !last->eye.adapts || elapsed_ticks < 0 ||
           (elapsed_ticks == 0 && !viewer_is_moving(half)) ||
           frame->display.view_white_cd_m2 != last->display.view_white_cd_m2;
}

/* The lower half of a split view has the exposure of the upper, so it is drawn whenever that is. */
static void follow_upper_half(const Viewer *upper, Frame *frame)
{
    frame->eye = (EyeState){.adapts = true, .borrowed = renderer_adapted(upper->renderer)};
    frame->changes |= upper->has_drawn ? CHANGE_DISPLAY : 0;
}

void eye_update(Viewer *half, Frame *frame, long elapsed_ticks)
{
    const EyeState *last = &half->frame.eye;
    bool adapts = half->settings->eye != EYE_IS_FIXED;
    frame->changes |= adapts != last->adapts ? CHANGE_DISPLAY : 0;
    if (!adapts) {
        return;
    }
    if (half->upper) {
        follow_upper_half(half->upper, frame);
        return;
    }
    if (starts_adapted(half, frame, elapsed_ticks)) {
        half->settled_tick = half->tick;
    } else if (frame->changes) {
        half->settled_tick = half->tick + lround(SETTLING_S / FRAME_TIME_S);
    }
    double time_s = (double)half->tick * FRAME_TIME_S;
    frame->eye = (EyeState){
        .adapts = true,
        .is_settled = half->tick >= half->settled_tick,
        .time_s = time_s,
        .elapsed_s =
            time_s == last->time_s ? last->elapsed_s : (double)elapsed_ticks * FRAME_TIME_S,
    };
    if (!last->is_settled && (frame->eye.is_settled || elapsed_ticks != 0)) {
        frame->changes |= CHANGE_DISPLAY;
    }
}

/* Rounded as in display.vert. */
static double eye_stops(const Viewer *viewer)
{
    if (viewer->settings->eye == EYE_IS_FIXED) {
        return viewer->settings->locked_stops;
    }
    return round(100 * renderer_read_adapted_stops(viewer->renderer)) / 100 + 0.0;
}

void eye_finish_locking(Viewer *viewer)
{
    Settings *settings = viewer->settings;
    if (settings->eye == EYE_LOCKS) {
        settings->locked_stops = eye_stops(viewer);
        settings->eye = EYE_IS_FIXED;
    }
}

double eye_exposure_stops(const Viewer *viewer)
{
    return viewer->settings->exposure_ev + eye_stops(viewer);
}
