#include "tools/lab/drive/outside/udp.h"

#include "formats/base/span.h"

#include <stdio.h>
#include <stdlib.h>

bool udp_resolve(const char *option, const char *place, struct addrinfo **found, lid_error *error)
{
    const char *colon = strrchr(place, ':');
    const char *port = colon ? colon + 1 : place;
    Span address = colon ? (Span){place, (size_t)(colon - place)} : span_of("127.0.0.1");
    span_take_prefix(&address, "[");
    span_take_suffix(&address, "]");
    char host[64];
    snprintf(host, sizeof host, "%.*s",
             SPAN_QUOTE(span_is(address, "localhost") ? span_of("127.0.0.1") : address));
    struct addrinfo wanted = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV,
                              .ai_socktype = SOCK_DGRAM};
    return (is_digit(*port) && strtol(port, NULL, 10) <= UINT16_MAX &&
            getaddrinfo(host, port, &wanted, found) == 0) ||
           lid_fail(error, NULL, 0, "--%s takes PORT or ADDRESS:PORT in numbers, not \"%.60s\"",
                    option, place);
}
