/* The weights that the controller aims at, before any fading. */
#ifndef LID_PLANNER_H
#define LID_PLANNER_H

#include "control/imager_masks.h"
#include "control/recent_probes.h"
#include "control/spots.h"

#define FAR_FROM_VEHICLE_DEG 3.0 /* sources beyond this should not need dimming */

/* Every array has a value for each source. */
typedef struct Planner {
    const lid_lamp *lamp;
    size_t count;
    Spot *spots;
    /* Some of the spots' figures side by side, so that loops over them vectorise. */
    float *flux_lm, *middle_h_deg;
    Window *block_skirts; /* round the skirts of each block of sources */
    float *low, *high;    /* `high` is never below `low` */
    lid_beam *low_beam, *high_beam;
    bool is_assist;
    float *bent;         /* `high`, swivelled into the curve */
    float *extra;        /* the plan: what is added to `low` */
    float *cd, *harm;    /* scratch */
    lid_beam *added;     /* its base is `extra` before any stray light is dimmed */
    bool is_below_base;  /* some has been dimmed since */
    size_t dimmed_count; /* about how many sources have, by more than a trace */
    RecentProbes probes;
    MaskedImager imagers[LID_MAX_IMAGERS];
    size_t imager_count;
    bool masks_frames;
} Planner;

/* Free the planner whatever this returns. */
bool lid_planner_create(Planner *planner, const lid_lamp *lamp, bool masks_frames,
                        lid_error *error);
void lid_planner_free(Planner *planner);

/* Whether the high beam adds so few sources to a low beam that no gap can be shaped with them. */
bool lid_is_assist(const float *low, const float *high, size_t count);

/* Call after `low` or `high` has changed. */
void lid_planner_take_beams(Planner *planner);

/* Sets `bent`. In bend.c. */
void lid_planner_bend(Planner *planner, double bend_deg);

/* Sets `extra`, so that each mask gets at most `planned_share` of its limit. */
void lid_planner_spare(Planner *planner, const Masks *masks, float planned_share);

/* The spots that a controller has found, for each source. In adb.c. */
const Spot *lid_adb_spots(const lid_adb *adb);

/* The sum of a[i] * b[i]. */
double lid_dot(const float *a, const float *b, size_t count);

#endif
