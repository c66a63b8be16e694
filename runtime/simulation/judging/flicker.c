#include "simulation/judging/flicker.h"

#include "base/maths.h"

#include <stdlib.h>

/* A swing below this share of the lamp's brightest direction goes unnoticed beside that. */
#define LEAST_SWING_OF_PEAK 0.005f

enum {
    CYCLES_PER_S = 50
};

/* The finest row runs through other drivers' windows at any distance, where a controller does most
 * of its work. Its step is less than a car's width at 220 m. */
static const Lattice watched[] = {
    {{-20, 20, 0.15, 0.15}, 0.4, 1},
    {{-18, 18, -1, 1.5}, 1.5, 2.5},
    {{-30, 30, -3, -3}, 5, 1},
};

Swing swing_start(float cd, float least_cd)
{
    return (Swing){least_cd, cd, cd};
}

int swing_follow(Swing *swing, float cd)
{
    swing->top_cd = MAX(swing->top_cd, cd);
    swing->bottom_cd = MIN(swing->bottom_cd, cd);
    bool turns_up = !swing->is_rising && cd - swing->bottom_cd > swing->least_cd;
    bool turns_down = !swing->is_falling && swing->top_cd - cd > swing->least_cd;
    bool reverses = (turns_up && swing->is_falling) || (turns_down && swing->is_rising);
    if (turns_up || turns_down) {
        *swing = (Swing){swing->least_cd, cd, cd, turns_up, turns_down, swing->reversals};
    }
    swing->reversals = (swing->reversals << 1 | reverses) & ((UINT64_C(1) << CYCLES_PER_S) - 1);
    return swing->reversals ? __builtin_popcountll(swing->reversals) : 0;
}

bool flicker_watch_create(FlickerWatch *watch, const lid_lamp *lamp, const float *high,
                          const Spot *spots, lid_error *error)
{
    *watch = (FlickerWatch){{lamp}};
    for (size_t i = 0; i < COUNT_OF(watched); i++) {
        if (!probes_add(&watch->probes, watched[i], high, spots, error)) {
            return false;
        }
    }
    size_t count = watch->probes.directions.count;
    watch->swings = calloc(MAX(count, 1), sizeof(Swing));
    if (!watch->swings) {
        return lid_fail_memory(error);
    }
    const FrameSet white = {};
    float peak_cd = 0;
    for (size_t i = 0; i < count; i++) {
        peak_cd = fmaxf(peak_cd, probes_cd(&watch->probes, i, high, &white));
    }
    for (size_t i = 0; i < count; i++) {
        watch->swings[i].least_cd =
            fmaxf(FLICKER_SWING * probes_cd(&watch->probes, i, high, &white),
                  LEAST_SWING_OF_PEAK * peak_cd);
    }
    return true;
}

void flicker_watch_free(FlickerWatch *watch)
{
    probes_free(&watch->probes);
    free(watch->swings);
    *watch = (FlickerWatch){0};
}

Flicker flicker_watch_step(FlickerWatch *watch, const LampCycle *cycle, bool is_fresh)
{
    FrameSet frames = frames_shown(cycle);
    Flicker most = {0};
    for (size_t i = 0; i < watch->probes.directions.count; i++) {
        Swing *swing = &watch->swings[i];
        float cd = probes_cd(&watch->probes, i, cycle->weights, &frames);
        if (is_fresh) {
            *swing = swing_start(cd, swing->least_cd);
        }
        int reversals = swing_follow(swing, cd);
        if (reversals > most.reversals_per_s) {
            most = (Flicker){reversals, watch->probes.directions.items[i].at};
        }
    }
    return most;
}
