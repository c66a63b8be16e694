/* Takes packets off a UDP socket on a thread of its own, so that none is lost while a frame draws,
 * and no frame waits for the network. */
#ifndef LID_LISTENER_H
#define LID_LISTENER_H

#include "core/error.h"
#include "formats/drive/packet_read.h"

typedef struct Listener Listener;

/* `place` is "PORT" or "ADDRESS:PORT". NULL on failure. */
Listener *listener_start(const char *place, size_t left_sources, size_t right_sources,
                         lid_error *error);
void listener_stop(Listener *listener);
const char *listener_address(const Listener *listener);

/* Copies each side's newest whole frame, where it has one. */
PacketCounts listener_take(Listener *listener, float *const *weights);

#endif
