/* Bending light with no moving parts: each narrow source takes the brightness that the beam has a
 * little toward the curve's outside. All of them are then raised together until the flux is what it
 * was. Sources that are at full current cannot follow, so a lamp bends only as far as it has
 * reserves, and never gives up light for it. */
#include "control/planner.h"

#include <string.h>

#define WIDEST_BENT_SOURCE_DEG 10.0 /* wider sources are base light, and are not swivelled */
#define MOST_RATIO                                                                                 \
    3.0f /* a source is made at most this much brighter or darker, before the raise */

enum {
    BISECTIONS = 16
};

VECTORISED static void raise_by(Planner *planner, const float *shifted, const float *takes_part,
                                float gain)
{
    for (size_t i = 0; i < planner->count; i++) {
        float raised = MIN(gain * shifted[i], 1.0f);
        raised = MAX(raised, planner->low[i]);
        planner->bent[i] = takes_part[i] > 0 ? raised : planner->high[i];
    }
}

void lid_planner_bend(Planner *planner, double bend_deg)
{
    if (bend_deg == 0 || planner->is_assist) {
        memcpy(planner->bent, planner->high, planner->count * sizeof(float));
        return;
    }
    float *shifted = planner->cd;
    float *takes_part = planner->harm;
    for (size_t i = 0; i < planner->count; i++) {
        const Spot *spot = &planner->spots[i];
        float v_deg = (float)spot->middle.v_deg;
        float own_cd = lid_beam_candela(planner->high_beam, (float)spot->middle.h_deg, v_deg);
        float moved_cd =
            lid_beam_candela(planner->high_beam, (float)(spot->middle.h_deg - bend_deg), v_deg);
        takes_part[i] =
            own_cd > 0 && spot->core.right_deg - spot->core.left_deg < WIDEST_BENT_SOURCE_DEG ? 1
                                                                                              : 0;
        shifted[i] = own_cd > 0
                         ? planner->high[i] * CLAMP(moved_cd / own_cd, 1 / MOST_RATIO, MOST_RATIO)
                         : 0;
    }
    double wanted_lm = lid_dot(planner->high, planner->flux_lm, planner->count);
    float too_little = 1 / MOST_RATIO;
    float enough = MOST_RATIO;
    for (int round = 0; round < BISECTIONS; round++) {
        float middle = (too_little + enough) / 2;
        raise_by(planner, shifted, takes_part, middle);
        if (lid_dot(planner->bent, planner->flux_lm, planner->count) < wanted_lm) {
            too_little = middle;
        } else {
            enough = middle;
        }
    }
    raise_by(planner, shifted, takes_part, enough);
}
