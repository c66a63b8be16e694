/* Weights and frames from outside: a file, a pipe, the network or the user's controller. */
#ifndef LID_FEED_H
#define LID_FEED_H

#include "formats/base/line_pipe.h"
#include "formats/drive/timeline.h"
#include "tools/lab/drive/control_options.h"
#include "tools/lab/drive/frame_feed.h"
#include "tools/lab/drive/outside/listener.h"
#include "tools/lab/drive/outside/sender.h"

#define PACKET_COUNTS "%zu frames, %zu bad packets, %zu late packets, %zu missing frames"

typedef struct Feed {
    Timeline timeline;         /* a whole file, or a pipe's current and future rows */
    const char *timeline_path; /* for messages */
    double row_time_s; /* of the timeline's row for this cycle; -INFINITY before the first */
    bool told_of_replaced_frames;
    FrameFeed frames;
    Listener *listener;
    Sender sender;
    UserProgram program;
    double first_cycle_s; /* on the wall clock */
    PacketCounts counts;
    bool is_pipe, pipe_has_ended;
    bool waits_for_pipe; /* with no window, so that a run repeats exactly */
    LinePipe pipe;
    /* the offset between a live pipe's clock and ours; NaN before its first row */
    double pipe_offset_s;
} Feed;

/* Becomes the rig's outside controller and its supply of frames, if the options ask for them. Zero
 * the feed first, and close it even if this fails. */
bool feed_open(Feed *feed, const ControlOptions *options, Rig *rig,
               LabBeam *const beams[SIDE_COUNT], bool in_window, lid_error *error);
void feed_close(Feed *feed);

/* For a run with no window. A control unit works in real time, so this waits until the next cycle
 * is due.
 */
void feed_keep_pace(Feed *feed, long cycles_done);

/* Whether weights or frames can come at any moment. */
bool feed_is_live(const Feed *feed);

/* The time of the files' last row or frame, or 0. */
double feed_length_s(const Feed *feed);

/* The length of a run with no --frames: to the end of what is played, or else of the route or the
 * log. A drive that has no end, as on the built-in road, takes 10 s. One of over a day is
 * refused. */
bool feed_cycles_to_end(const Feed *feed, const World *world, double start_s, long *count,
                        lid_error *error);

#endif
