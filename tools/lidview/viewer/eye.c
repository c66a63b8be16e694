#include "tools/lidview/viewer/eye.h"

/* This long after the picture's last change, the eye counts as fully adapted. By then it has come
 * within 0.3 % of that. */
#define SETTLING_S 6.0

/* The eye follows the scene's time. Where that stands still or runs backward, or the picture cuts
 * to another view, there is no earlier picture to adapt from. */
static bool starts_adapted(const Viewer *half, const Shot *shot, long elapsed_cycles)
{
    const Shot *last = &half->shot;
    return !last->eye.adapts || elapsed_cycles < 0 ||
           (elapsed_cycles == 0 && !viewer_is_moving(half)) ||
           shot->display.view_white_cd_m2 != last->display.view_white_cd_m2;
}

/* The lower half of a split view has the exposure of the upper, so it is drawn whenever that is. */
static void follow_upper_half(const Viewer *upper, Shot *shot)
{
    shot->eye = (EyeState){.adapts = true, .borrowed = renderer_adapted(upper->renderer)};
    shot->changes |= upper->has_drawn ? CHANGE_DISPLAY : 0;
}

void eye_update(Viewer *half, Shot *shot, long elapsed_cycles)
{
    const EyeState *last = &half->shot.eye;
    bool adapts = half->settings->eye != EYE_IS_FIXED;
    shot->changes |= adapts != last->adapts ? CHANGE_DISPLAY : 0;
    if (!adapts) {
        return;
    }
    if (half->upper) {
        follow_upper_half(half->upper, shot);
        return;
    }
    if (starts_adapted(half, shot, elapsed_cycles)) {
        half->settled_cycle = half->cycle;
    } else if (shot->changes) {
        half->settled_cycle = half->cycle + lround(SETTLING_S / CYCLE_S);
    }
    double time_s = (double)half->cycle * CYCLE_S;
    shot->eye = (EyeState){
        .adapts = true,
        .is_settled = half->cycle >= half->settled_cycle,
        .time_s = time_s,
        .elapsed_s = time_s == last->time_s ? last->elapsed_s : (double)elapsed_cycles * CYCLE_S,
    };
    if (!last->is_settled && (shot->eye.is_settled || elapsed_cycles != 0)) {
        shot->changes |= CHANGE_DISPLAY;
    }
}

static void ask_for_stops(Readback *stops, const Viewer *viewer)
{
    readback_start(stops, renderer_adapted(viewer->renderer), (PixelBox){0, 0, 1, 1}, PIXEL_FLOAT);
}

/* Rounded as in display.vert. */
static double take_stops(Readback *readback)
{
    float stops = 0;
    readback_finish(readback, &stops);
    return round(100.0 * stops) / 100 + 0.0;
}

void eye_finish_locking(Viewer *viewer)
{
    Settings *settings = viewer->settings;
    double stops = take_stops(&viewer->stops_to_lock);
    if (settings->eye == EYE_LOCKS) { /* unless the user has thought better of it */
        settings->locked_stops = stops;
        settings->eye = EYE_IS_FIXED;
    }
}

void eye_start_locking(Viewer *viewer)
{
    if (viewer->settings->eye != EYE_LOCKS) {
        return;
    }
    if (!readback_is_under_way(&viewer->stops_to_lock)) {
        ask_for_stops(&viewer->stops_to_lock, viewer);
    }
    if (!viewer->shortcuts.never_waits) {
        eye_finish_locking(viewer);
    }
}

double eye_exposure_stops(const Viewer *viewer)
{
    const Settings *settings = viewer->settings;
    if (settings->eye == EYE_IS_FIXED) {
        return settings->exposure_ev + settings->locked_stops;
    }
    Readback stops = {0};
    ask_for_stops(&stops, viewer);
    return settings->exposure_ev + take_stops(&stops);
}
