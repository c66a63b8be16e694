/* Each input is a run of UDP packets, each after a byte that gives its size. */
#include "base/maths.h"
#include "formats/drive/packet_read.h"
#include "tests/fuzz/exercise.h"

static void check_weights(const Assembly *weights)
{
    for (size_t i = 0; i < weights->item_count; i++) {
        float weight = 0;
        memcpy(&weight, weights->items + i * sizeof weight, sizeof weight);
        insist(weight >= 0 && weight <= 1, "a weight is from 0 to 1", &(lid_error){0});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Receiver receiver;
    if (!receiver_create(&receiver, 4, 3) || !receiver_add_imager(&receiver, 0, 4, 2) ||
        !receiver_add_imager(&receiver, 0, 3, 3) || !receiver_add_imager(&receiver, 1, 4, 2)) {
        abort();
    }
    size_t packets = 0;
    for (size_t next = 0; next < size; packets++) {
        size_t length = MIN(data[next], size - next - 1);
        receiver_take(&receiver, (Span){(const char *)data + next + 1, length},
                      0.2 * (double)packets);
        next += 1 + length;
    }
    check_weights(&receiver.lamps[0].weights);
    check_weights(&receiver.lamps[1].weights);
    insist(receiver.counts.messages + receiver.counts.bad <= packets,
           "a packet counts at most once", &(lid_error){0});
    receiver_free(&receiver);
    return 0;
}
