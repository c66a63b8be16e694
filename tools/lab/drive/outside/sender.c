#include "tools/lab/drive/outside/sender.h"

#include "tools/lab/drive/outside/udp.h"

#include <unistd.h>

enum {
    PACKET_VERSION = 1
};

bool sender_open(Sender *sender, const char *place, lid_error *error)
{
    *sender = (Sender){place, .socket = -1, .last_time_s = NAN};
    if (!udp_resolve("send", place, &sender->address, error)) {
        return false;
    }
    sender->socket = socket(sender->address->ai_family, SOCK_DGRAM, 0);
    return sender->socket >= 0 || lid_fail_errno(error, place, "send");
}

void sender_close(Sender *sender)
{
    if (sender->address) {
        close(sender->socket);
        freeaddrinfo(sender->address);
    }
    buffer_free(&sender->packet);
    *sender = (Sender){0};
}

static void write_packet(Buffer *packet, const ControllerInput *input, uint32_t sequence)
{
    const Sightings *sightings = input->sightings;
    buffer_truncate(packet, 0);
    buffer_add_text(packet, "LIDO");
    BUFFER_ADD_AS(packet, uint16_t, PACKET_VERSION);
    BUFFER_ADD_AS(packet, uint16_t, sightings->count);
    BUFFER_ADD_AS(packet, uint32_t, sequence);
    BUFFER_ADD_AS(packet, float, input->curvature_per_m);
    BUFFER_ADD_AS(packet, double, input->time_s);
    BUFFER_ADD_AS(packet, double, sightings->time_s);
    for (size_t i = 0; i < sightings->count; i++) {
        const lid_object *object = &sightings->objects[i];
        const float figures[] = {object->left_deg,     object->right_deg,     object->bottom_deg,
                                 object->top_deg,      object->range_m,       object->h_rate_deg_s,
                                 object->v_rate_deg_s, object->range_rate_m_s};
        BUFFER_ADD_AS(packet, int32_t, sightings->ids[i]);
        BUFFER_ADD_AS(packet, uint16_t, object->kind);
        BUFFER_ADD_AS(packet, uint16_t, object->is_oncoming != 0);
        buffer_add(packet, figures, sizeof figures);
    }
}

bool sender_send(Sender *sender, const ControllerInput *input, lid_error *error)
{
    if (input->time_s == sender->last_time_s) {
        return true;
    }
    sender->last_time_s = input->time_s;
    write_packet(&sender->packet, input, sender->sequence++);
    return buffer_check(&sender->packet, error) &&
           (sendto(sender->socket, sender->packet.items, sender->packet.count, 0,
                   sender->address->ai_addr, sender->address->ai_addrlen) >= 0 ||
            lid_fail_errno(error, sender->place, "send"));
}
