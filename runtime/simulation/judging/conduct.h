/* What a controller does to our own driver's light, whoever it is: how much of the high beam it
 * keeps, whether it goes below the low beam, and how it flickers. Photometers alone cannot tell a
 * good controller from one that switches the lamps off.
 *
 *     ConductWatch watch = {};
 *     after each rig_step:
 *         conduct_watch_step(&watch, &rig, states, &now, is_fresh, &error);
 *         read watch.conduct
 *     conduct_watch_free(&watch);
 */
#ifndef LID_CONDUCT_H
#define LID_CONDUCT_H

#include "simulation/judging/flicker.h"
#include "simulation/judging/kept_flux.h"
#include "simulation/judging/shortfall.h"

/* Of one cycle. Each is that of the lamp that is worse in it. */
typedef struct Conduct {
    double kept_flux; /* NaN where nothing controls the lamps */
    Shortfall shortfall;
    Side shortfall_side;
    Flicker flicker;
    Side flicker_side;
} Conduct;

/* Each part is made when it is first needed. */
typedef struct LampWatch {
    FluxWatch flux;
    ShortfallWatch shortfall;
    FlickerWatch flicker;
} LampWatch;

typedef struct ConductWatch {
    LampWatch lamps[SIDE_COUNT];
    double recent_pitch_deg; /* the most either way; it is forgotten within a second or so */
    Conduct conduct;
} ConductWatch;

/* A watch serves one rig. A step is fresh if it does not follow on from the last. */
bool conduct_watch_step(ConductWatch *watch, Rig *rig, StateSource states, const WorldState *now,
                        bool is_fresh, lid_error *error);
void conduct_watch_free(ConductWatch *watch);

/* The worst of many cycles. */
typedef struct ConductTally {
    size_t cycle_count, controlled_cycles, cycles_below_low;
    double least_kept_flux, kept_flux_sum;
    Shortfall shortfall;
    Side shortfall_side;
    double shortfall_time_s;
    Flicker flicker;
    Side flicker_side;
    double flicker_time_s; /* the end of its second */
    size_t reversals_sum;  /* of each cycle's reversals_per_s */
} ConductTally;

/* Start a tally zeroed. */
void conduct_tally_add(ConductTally *tally, const Conduct *conduct, double time_s);
void conduct_tally_merge(ConductTally *tally, const ConductTally *other);

/* NaN where nothing controlled the lamps. */
double conduct_least_kept_flux(const ConductTally *tally);
double conduct_mean_kept_flux(const ConductTally *tally);

double conduct_mean_reversals_per_s(const ConductTally *tally);

/* Whether there are more reversals than dense traffic and signs explain, at once or for long. */
bool conduct_flickers(const ConductTally *tally);

#endif
