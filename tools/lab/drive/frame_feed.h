/* Frames over time for a pair of lamps: what `--frame` names that is not a single picture. */
#ifndef LID_FRAME_FEED_H
#define LID_FRAME_FEED_H

#include "formats/lamp/beam.h"
#include "simulation/rig.h"
#include "tools/lab/drive/footage_options.h"
#include "tools/lab/drive/outside/footage.h"

typedef struct FrameFeed {
    const FootageOptions *options;
    Footage footage[MAX_FOOTAGE]; /* one for each of the options' */
    bool forgives;                /* a window goes on after a bad frame */
    bool has_warned;
} FrameFeed;

/* Zero the feed first, and close it even if this fails. The options must outlive it. */
bool frame_feed_open(FrameFeed *feed, const FootageOptions *options,
                     LabBeam *const beams[SIDE_COUNT], bool in_window, lid_error *error);
void frame_feed_close(FrameFeed *feed);

/* Whether the frames have the size of those imagers of a lamp that they are for. */
bool frame_feed_suits(const FrameFeed *feed, const Lamp *lamp, lid_error *error);

/* Answers a FrameSupply's request, for the lamp that is on that side. */
bool frame_feed_get(FrameFeed *feed, const Lamp *lamp, const FrameRequest *request,
                    FrameVersion *frame, lid_error *error);

bool frame_feed_is_live(const FrameFeed *feed);
double frame_feed_length_s(const FrameFeed *feed); /* until the last frame of any file, or 0 */

#endif
