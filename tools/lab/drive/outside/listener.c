#include "tools/lab/drive/outside/listener.h"

#include "base/list.h"
#include "formats/base/clock.h"
#include "tools/lab/drive/outside/udp.h"

#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    LARGEST_PACKET = 65536,
    RECEIVE_BUFFER_BYTES = 4 << 20
};

/* A copy that the listening thread leaves alone. */
typedef struct TakenFrame {
    void *values;
    lid_frame frame;
    size_t whole_count;
} TakenFrame;

struct Listener {
    int socket;
    int stop_pipe[2];
    pthread_t thread;
    bool is_running;
    pthread_mutex_t lock; /* for the receiver */
    Receiver receiver;
    TakenFrame taken[SIDE_COUNT][LID_MAX_IMAGERS];
    char address[96];
    char packet[LARGEST_PACKET];
};

static void *listen_until_stopped(void *argument)
{
    Listener *listener = argument;
    struct pollfd waits[] = {{listener->socket, POLLIN}, {listener->stop_pipe[0], POLLIN}};
    while (poll(waits, COUNT_OF(waits), -1) >= 0 && !waits[1].revents) {
        ssize_t size =
            recv(listener->socket, listener->packet, sizeof listener->packet, MSG_DONTWAIT);
        if (size >= 0) {
            pthread_mutex_lock(&listener->lock);
            receiver_take(&listener->receiver, (Span){listener->packet, (size_t)size}, clock_s());
            pthread_mutex_unlock(&listener->lock);
        }
    }
    return NULL;
}

static bool open_socket(Listener *listener, const char *place, lid_error *error)
{
    struct addrinfo *found = NULL;
    if (!udp_resolve("listen", place, &found, error)) {
        return false;
    }
    listener->socket = socket(found->ai_family, SOCK_DGRAM, 0);
    bool ok =
        (listener->socket >= 0 && bind(listener->socket, found->ai_addr, found->ai_addrlen) == 0) ||
        lid_fail_errno(error, place, "listen");
    freeaddrinfo(found);
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char host[64] = "";
    char port[16] = "";
    if (ok && getsockname(listener->socket, (struct sockaddr *)&bound, &size) == 0) {
        setsockopt(listener->socket, SOL_SOCKET, SO_RCVBUF, &(int){RECEIVE_BUFFER_BYTES},
                   sizeof(int));
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
        snprintf(listener->address, sizeof listener->address,
                 strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
    }
    return ok;
}

/* Only the main thread handles signals, because it blocks them while it writes a file. */
static bool start_thread(Listener *listener, lid_error *error)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    listener->is_running =
        pipe(listener->stop_pipe) == 0 &&
        pthread_create(&listener->thread, NULL, listen_until_stopped, listener) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return listener->is_running || lid_fail_errno(error, NULL, "start listening");
}

static bool add_imagers(Listener *listener, Side side, const lid_lamp *lamp)
{
    bool ok = true;
    for (size_t i = 0; ok && i < lid_imager_count(lamp); i++) {
        const lid_imager *imager = lid_imager_at(lamp, i);
        void *values = calloc((size_t)imager->columns * imager->rows, sizeof(uint16_t));
        listener->taken[side][i] =
            (TakenFrame){values, {values, LID_FRAME_U8, imager->columns, imager->rows}};
        ok =
            values && receiver_add_imager(&listener->receiver, side, imager->columns, imager->rows);
    }
    return ok;
}

Listener *listener_start(const char *place, const lid_lamp *left, const lid_lamp *right,
                         lid_error *error)
{
    Listener *listener = calloc(1, sizeof *listener);
    if (!listener) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    listener->socket = listener->stop_pipe[0] = listener->stop_pipe[1] = -1;
    pthread_mutex_init(&listener->lock, NULL);
    bool has_memory =
        receiver_create(&listener->receiver, lid_source_count(left), lid_source_count(right)) &&
        add_imagers(listener, SIDE_LEFT, left) && add_imagers(listener, SIDE_RIGHT, right);
    if (!(has_memory || lid_fail_memory(error)) || !open_socket(listener, place, error) ||
        !start_thread(listener, error)) {
        listener_stop(listener);
        return NULL;
    }
    return listener;
}

void listener_stop(Listener *listener)
{
    if (!listener) {
        return;
    }
    close(listener->stop_pipe[1]);
    if (listener->is_running) {
        pthread_join(listener->thread, NULL);
    }
    close(listener->stop_pipe[0]);
    close(listener->socket);
    pthread_mutex_destroy(&listener->lock);
    receiver_free(&listener->receiver);
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        free(listener->taken[SIDE_LEFT][i].values);
        free(listener->taken[SIDE_RIGHT][i].values);
    }
    free(listener);
}

const char *listener_address(const Listener *listener)
{
    return listener->address;
}

PacketCounts listener_take(Listener *listener, float *const *weights)
{
    pthread_mutex_lock(&listener->lock);
    for (size_t side = 0; side < 2; side++) {
        const Assembly *newest = &listener->receiver.lamps[side].weights;
        if (newest->whole_count > 0) {
            memcpy(weights[side], newest->items, newest->item_count * sizeof(float));
        }
    }
    PacketCounts counts = listener->receiver.counts;
    pthread_mutex_unlock(&listener->lock);
    return counts;
}

void listener_take_frame(Listener *listener, Side side, size_t imager, FrameVersion *frame)
{
    TakenFrame *taken = &listener->taken[side][imager];
    pthread_mutex_lock(&listener->lock);
    const Assembly *newest = &listener->receiver.lamps[side].imagers.items[imager].pixels;
    if (newest->whole_count != taken->whole_count) {
        memcpy(taken->values, newest->items, newest->item_count * newest->item_size);
        taken->frame.format = (lid_frame_format)newest->item_size;
        taken->whole_count = newest->whole_count;
    }
    pthread_mutex_unlock(&listener->lock);
    if (taken->whole_count > 0) {
        *frame = (FrameVersion){&taken->frame, taken->whole_count};
    }
}
