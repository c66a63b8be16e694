#include "tools/lab/drive/frame_feed.h"

#include "formats/lamp/beam_frames.h"
#include "tools/lab/drive/warning.h"

static bool is_for(const FrameOption *option, const Lamp *lamp, size_t imager)
{
    FoundImager found;
    return lamp_find_imager(lamp, option->name, &found, NULL) && found.number == imager;
}

/* One of the two lamps may have no imager. */
static const lid_imager *find_imager(const FrameOption *option, LabBeam *const beams[SIDE_COUNT],
                                     lid_error *error)
{
    const lid_imager *optics = NULL;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const LabBeam *beam = beams[side];
        FoundImager found;
        if (lamp_find_imager(beam->lamp, option->name, &found, error)) {
            if (beam->frames[found.number].values) {
                lid_error_set(error, LID_ERROR_INPUT, NULL, 0,
                              "--frame %.200s and the beam's own frame are for the same imager",
                              option->path);
                return NULL;
            }
            optics = optics ? optics : &found.imager->optics;
        } else if (lamp_imager_count(beam->lamp) > 0) {
            return NULL;
        }
    }
    return optics;
}

static void warn_if_off(const FrameOption *option, const LabBeam *beam)
{
    FoundImager found;
    if (lamp_find_imager(beam->lamp, option->name, &found, NULL) &&
        beam->weights[found.source] == 0) {
        drive_warn(listener_of_lamp(beam->lamp), "%s: does not show in %s, where %s is off",
                   option->path, beam->label, beam->lamp->sources.items[found.source].name);
    }
}

/* So that no output replaces one of them. */
static void add_inputs(Lamp *lamp, const Footage *footage)
{
    for (long i = 0; i < footage->series.count; i++) {
        lamp_add_input(lamp, series_path(footage->path, footage->series.first + i).text);
    }
    if (footage->video.file_frames > 0) {
        lamp_add_input(lamp, footage->path);
    }
}

bool frame_feed_open(FrameFeed *feed, const FootageOptions *options,
                     LabBeam *const beams[SIDE_COUNT], bool in_window, lid_error *error)
{
    feed->options = options;
    FootageSettings settings = {options->rate_hz, options->has_16_bits ? 16 : 8, in_window};
    for (size_t i = 0; i < options->count; i++) {
        const lid_imager *imager = find_imager(&options->footage[i], beams, error);
        if (!imager ||
            !footage_open(&feed->footage[i], options->footage[i].path, imager, settings, error)) {
            return false;
        }
        warn_if_off(&options->footage[i], beams[SIDE_LEFT]);
        add_inputs(beams[SIDE_LEFT]->lamp, &feed->footage[i]);
    }
    feed->forgives = in_window;
    return frame_feed_suits(feed, beams[SIDE_LEFT]->lamp, error) &&
           frame_feed_suits(feed, beams[SIDE_RIGHT]->lamp, error);
}

static size_t footage_count(const FrameFeed *feed)
{
    return feed->options ? feed->options->count : 0;
}

void frame_feed_close(FrameFeed *feed)
{
    for (size_t i = 0; i < footage_count(feed); i++) {
        footage_close(&feed->footage[i]);
    }
    *feed = (FrameFeed){0};
}

bool frame_feed_suits(const FrameFeed *feed, const Lamp *lamp, lid_error *error)
{
    for (size_t i = 0; i < footage_count(feed); i++) {
        const lid_frame *frame = &feed->footage[i].frame;
        for (size_t k = 0; k < lid_imager_count(lamp->cookies); k++) {
            const lid_imager *imager = lid_imager_at(lamp->cookies, k);
            if (is_for(&feed->options->footage[i], lamp, k) &&
                (imager->columns != frame->columns || imager->rows != frame->rows)) {
                return lid_fail(error, lamp->path, 0,
                                "%.60s has %u x %u pixels, but --frame %.200s is for %u x %u",
                                lamp->sources.items[imager->source].name, imager->columns,
                                imager->rows, feed->footage[i].path, frame->columns, frame->rows);
            }
        }
    }
    return true;
}

bool frame_feed_get(FrameFeed *feed, const Lamp *lamp, const FrameRequest *request,
                    FrameVersion *frame, lid_error *error)
{
    for (size_t i = 0; i < footage_count(feed); i++) {
        Footage *footage = &feed->footage[i];
        if (!is_for(&feed->options->footage[i], lamp, request->imager) ||
            footage_at(footage, request->time_s, frame, error)) {
            continue;
        }
        if (!feed->forgives || footage->number == 0) {
            return false;
        }
        if (!feed->has_warned) {
            drive_warn(listener_of_lamp(lamp), "%s", error->message);
        }
        feed->has_warned = true;
    }
    return true;
}

bool frame_feed_is_live(const FrameFeed *feed)
{
    bool is_live = false;
    for (size_t i = 0; i < footage_count(feed); i++) {
        is_live |= footage_is_open_pipe(&feed->footage[i]);
    }
    return is_live;
}

double frame_feed_length_s(const FrameFeed *feed)
{
    double length_s = 0;
    for (size_t i = 0; i < footage_count(feed); i++) {
        length_s = fmax(length_s, footage_length_s(&feed->footage[i]));
    }
    return length_s;
}
