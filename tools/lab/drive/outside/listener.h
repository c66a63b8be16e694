/* Takes packets off a UDP socket on a thread of its own, so that none is lost while a picture is
 * drawn, and no cycle waits for the network. */
#ifndef LID_LISTENER_H
#define LID_LISTENER_H

#include "base/road.h"
#include "control/lamp_cycle.h"
#include "formats/drive/packet_read.h"

typedef struct Listener Listener;

/* `place` is "PORT" or "ADDRESS:PORT". NULL on failure. */
Listener *listener_start(const char *place, const lid_lamp *left, const lid_lamp *right,
                         lid_error *error);
void listener_stop(Listener *listener);
const char *listener_address(const Listener *listener);

/* Copies each side's newest whole set of weights, where it has one. */
PacketCounts listener_take(Listener *listener, float *const *weights);

/* Gives an imager's newest whole frame, if one has come. It lasts until the next such call for that
 * imager. */
void listener_take_frame(Listener *listener, Side side, size_t imager, FrameVersion *frame);

#endif
