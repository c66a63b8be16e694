/* Times a cycle of two imager lamps: the controller, its masks in a new frame, and the beam. */
#include "base/maths.h"
#include "base/road.h"
#include "control/lid_adb.h"
#include "tests/bench/meeting.h"
#include "tests/bench/timing.h"

typedef struct TwoLamps {
    const lid_imager *imager;
    lid_adb *controllers[SIDE_COUNT];
    lid_beam *beams[SIDE_COUNT];
    float *weights;
    uint8_t *values;
    Meeting meeting;
} TwoLamps;

static void run_cycle(void *context)
{
    TwoLamps *pair = context;
    lid_adb_input input = meeting_next(&pair->meeting);
    lid_frame frame = {pair->values, LID_FRAME_U8, pair->imager->columns, pair->imager->rows};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        lid_adb_step(pair->controllers[side], &input, pair->weights);
        lid_adb_mask_frame(pair->controllers[side], 0, NULL, pair->values);
        lid_beam_set_frame(pair->beams[side], 0, &frame);
        lid_beam_combine(pair->beams[side], pair->weights);
    }
}

int main(int argc, char **argv)
{
    lid_lamp *lamp = must(argc > 1 ? lid_open(argv[1], NULL) : NULL);
    TwoLamps pair = {must((void *)lid_imager_at(lamp, 0))};
    pair.weights = must(calloc(lid_source_count(lamp), sizeof(float)));
    pair.values = must(calloc(pair.imager->columns, pair.imager->rows));
    for (Side side = 0; side < SIDE_COUNT; side++) {
        lid_adb_settings settings = lid_adb_defaults();
        settings.lamp_left_m = side == SIDE_LEFT ? 0.7f : -0.7f;
        settings.masks_frames = 1;
        pair.controllers[side] = must(lid_adb_create(lamp, &settings, NULL));
        pair.beams[side] = must(lid_beam_create(lamp));
    }
    printf("{\"cycle\": %f}\n", median_ms(run_cycle, &pair, 201));
    for (Side side = 0; side < SIDE_COUNT; side++) {
        lid_adb_destroy(pair.controllers[side]);
        lid_beam_destroy(pair.beams[side]);
    }
    free(pair.weights);
    free(pair.values);
    lid_close(lamp);
    return 0;
}
