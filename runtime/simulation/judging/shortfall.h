/* Where a lamp gives less light than its low beam. FMVSS 108 asks an adaptive beam's dimmed areas
 * to meet the lower beam's table, so darkness is no way to spare other drivers.
 *
 * Light is compared in directions, and not source by source, since a controller may light an area
 * with other sources than the low beam does. That is costly, but it is needed only while a source
 * is below its low beam's weight, a frame may darken the low beam, or the lamp points astray. */
#ifndef LID_SHORTFALL_H
#define LID_SHORTFALL_H

#include "base/list.h"
#include "simulation/rig.h"

/* Of the direction that lacks most. */
typedef struct Shortfall {
    double missing_share; /* of the low beam's light there; 0 if no direction lacks any */
    Angles at;            /* in the lamp's own angles; NaN for the whole of a lamp */
} Shortfall;

typedef struct LowBeamNeed {
    Angles at;
    float low_cd;
    float least_cd; /* what may pass for that */
} LowBeamNeed;

/* What the last comparison was made for. */
typedef struct ComparedBeam {
    float *weights;
    uint64_t frame_serials[LID_MAX_IMAGERS];
    Angles astray_deg;
} ComparedBeam;

/* Of one lamp, which must have a low beam. */
typedef struct ShortfallWatch {
    float *least_weights; /* the low beam's, less the step that a controller's rounding may cost */
    /* The rest is made for the first comparison. */
    LIST_OF(LowBeamNeed) needs;
    uint64_t frames_version; /* of the chosen beam, whose frames the needs have */
    Angles *at;              /* scratch, for each need */
    double *cd;
    bool has_compared;
    ComparedBeam compared;
    Shortfall shortfall;
} ShortfallWatch;

/* Free the watch whatever this returns. */
bool shortfall_watch_create(ShortfallWatch *watch, const LampCycle *cycle, lid_error *error);
void shortfall_watch_free(ShortfallWatch *watch);

typedef struct LampDoings {
    Angles astray_deg;     /* what is left of its turn, beyond levelling and bending */
    bool has_other_frames; /* than the chosen beam's, and not from our controller */
} LampDoings;

/* After a step of the rig. The result is in `watch->shortfall`. */
bool shortfall_watch_step(ShortfallWatch *watch, RigLamp *lamp, LampDoings doings,
                          lid_error *error);

#endif
