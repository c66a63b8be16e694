/* Weights from outside: a file, a pipe or the network. */
#ifndef LID_FEED_H
#define LID_FEED_H

#include "formats/drive/timeline.h"
#include "tools/lidview/listener.h"
#include "tools/lidview/settings.h"

#define PACKET_COUNTS "%zu frames, %zu bad packets, %zu late packets, %zu missing frames"

typedef struct Feed {
    Timeline timeline; /* a whole file, or a pipe's current and future rows */
    Listener *listener;
    PacketCounts counts;
    bool is_pipe, pipe_has_ended;
    bool waits_for_pipe; /* with no window, so that a run repeats exactly */
    Buffer unread;
    size_t pipe_line;
    /* the offset between a live pipe's clock and ours; NaN before its first row */
    double pipe_offset_s;
} Feed;

/* Zero the feed first, and close it even if this fails. */
bool feed_open(Feed *feed, const Settings *settings, const Lamp *left, const Lamp *right,
               lid_error *error);
void feed_close(Feed *feed);

/* Overwrites each side's weights where the feed has some for this time. */
bool feed_take(Feed *feed, double time_s, float *const *weights, lid_error *error);

/* Whether weights can come at any moment. */
bool feed_is_live(const Feed *feed);

/* The time of a file's last row, or 0. */
double feed_length_s(const Feed *feed);

#endif
