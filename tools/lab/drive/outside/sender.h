/* --send: the camera's objects as a UDP packet for each cycle. lid-controller(5) has its layout. */
#ifndef LID_SENDER_H
#define LID_SENDER_H

#include "formats/base/buffer.h"
#include "simulation/rig.h"

/* Start one zeroed. */
typedef struct Sender {
    const char *place; /* NULL while it is closed */
    struct addrinfo *address;
    int socket;
    uint32_t sequence;
    double last_time_s;
    Buffer packet;
} Sender;

/* `place` is "PORT" or "ADDRESS:PORT". Close the sender whatever this returns. */
bool sender_open(Sender *sender, const char *place, lid_error *error);
void sender_close(Sender *sender);

/* Sends nothing if the time has not changed. It is no error if nobody listens. */
bool sender_send(Sender *sender, const ControllerInput *input, lid_error *error);

#endif
