/* Bending light: turning the beam into a curve, in a lamp that cannot swivel.
 *
 * The problem. The sources point in fixed directions, so only their weights can move the beam. We
 * want weights that give the high beam I(H, V) shifted sideways, I(H - bend, V), with the same
 * flux, none above 1 and none below the low beam's.
 *
 * How. A narrow source mostly sets the light where it points. So its weight is multiplied by
 * I(H - bend, V) / I(H, V), taken at its middle. Wide sources stay as they are. One common gain,
 * found by bisection, then brings the flux back to the high beam's. A source that is already at
 * full current cannot rise, so cutting the weights off at 1 loses flux. If that loses more than a
 * tenth, the gain is raised further. More sources then reach 1, and so the beam bends less. */
#include "control/planner.h"

#include <string.h>

#define WIDEST_BENT_SOURCE_DEG 10.0 /* wider sources are base light, and are not swivelled */
#define LEAST_KEPT_FLUX 0.9         /* our own choice */

/* The shift makes a source at most this many times brighter or darker, before the common gain. */
#define MOST_RATIO 3.0f

enum {
    BISECTIONS = 16
};

typedef struct Shift {
    float *weights;
    float *is_swivelled; /* 1 or 0 */
} Shift;

VECTORISED static void raise_by(Planner *planner, Shift shift, float gain, float ceiling)
{
    for (size_t i = 0; i < planner->count; i++) {
        float raised = MIN(gain * shift.weights[i], ceiling);
        raised = MAX(raised, planner->low[i]);
        planner->bent[i] = shift.is_swivelled[i] > 0 ? raised : planner->high[i];
    }
}

/* The weights that would move the beam, if no source had an upper limit. */
static void find_shift(const Planner *planner, double bend_deg, Shift shift)
{
    for (size_t i = 0; i < planner->count; i++) {
        const Spot *spot = &planner->spots[i];
        float v_deg = (float)spot->middle.v_deg;
        float own_cd = lid_beam_candela(planner->high_beam, (float)spot->middle.h_deg, v_deg);
        float moved_cd =
            lid_beam_candela(planner->high_beam, (float)(spot->middle.h_deg - bend_deg), v_deg);
        bool moves =
            own_cd > 0 && spot->core.right_deg - spot->core.left_deg < WIDEST_BENT_SOURCE_DEG;
        shift.is_swivelled[i] = moves ? 1 : 0;
        shift.weights[i] =
            moves ? planner->high[i] * CLAMP(moved_cd / own_cd, 1 / MOST_RATIO, MOST_RATIO) : 0;
    }
}

/* Leaves `bent` at the least gain that gives this flux, with no weight above `ceiling`. */
static float raise_to(Planner *planner, Shift shift, double wanted_lm, float least_gain,
                      float ceiling)
{
    float too_little = least_gain;
    float enough = MOST_RATIO;
    for (int round = 0; round < BISECTIONS; round++) {
        float middle = (too_little + enough) / 2;
        raise_by(planner, shift, middle, ceiling);
        if (lid_dot(planner->bent, planner->flux_lm, planner->count) < wanted_lm) {
            too_little = middle;
        } else {
            enough = middle;
        }
    }
    raise_by(planner, shift, enough, ceiling);
    return enough;
}

void lid_planner_bend(Planner *planner, double bend_deg)
{
    if (bend_deg == 0 || planner->is_assist) {
        memcpy(planner->bent, planner->high, planner->count * sizeof(float));
        return;
    }
    Shift shift = {planner->cd, planner->harm};
    find_shift(planner, bend_deg, shift);
    double high_lm = lid_dot(planner->high, planner->flux_lm, planner->count);
    float gain_with_reserves = raise_to(planner, shift, high_lm, 1 / MOST_RATIO, INFINITY);
    raise_to(planner, shift, LEAST_KEPT_FLUX * high_lm, gain_with_reserves, 1);
}
