/* The UDP addresses of --listen and --send. */
#ifndef LID_UDP_H
#define LID_UDP_H

#include "base/error.h"

#include <netdb.h>

/* `place` is "PORT", which means the loopback, or "ADDRESS:PORT". No name is ever looked up.
 * `option` is for the message. Release the result with freeaddrinfo. */
bool udp_resolve(const char *option, const char *place, struct addrinfo **found, lid_error *error);

#endif
