/* What a whole drive came to: the glare against its limits, the reach and the flux. */
#ifndef LID_TRIP_H
#define LID_TRIP_H

#include "base/list.h"
#include "formats/base/buffer.h"
#include "formats/base/json.h"
#include "formats/results/result_table.h"
#include "simulation/stepper.h"

typedef struct TripPlace {
    double time_s, travelled_m;
} TripPlace;

typedef struct TripGlare {
    TripPlace place;
    GlareReading reading;
} TripGlare;

typedef struct TripReach {
    TripPlace place;
    double reach_m; /* NaN where the road ends before the light does */
} TripReach;

typedef struct Trip {
    size_t cycle_count;
    size_t cycles_per_sample; /* so that a long drive needs no more memory than a short one */
    TripPlace first, last;
    LIST_OF(TripGlare) glare; /* the worst of each run of cycles_per_sample */
    LIST_OF(TripReach) reach;
    TripGlare worst;
    double low_beam_lx; /* what the low beam alone gives at the worst reading, if that is over its
                           limit */
    size_t cycles_over_limit;
    double least_kept_flux, kept_flux_sum; /* NaN unless our controller ran */
} Trip;

Trip trip_begin(size_t planned_cycles);
void trip_free(Trip *trip);

/* A copy on the heap: release it with trip_free and then free. NULL when memory runs out. */
Trip *trip_copy(const Trip *trip, lid_error *error);

/* After each cycle. False when memory runs out. */
bool trip_add(Trip *trip, Stepper *stepper);

static inline bool trip_passes(const Trip *trip)
{
    return trip->cycles_over_limit == 0;
}

json_t *trip_as_json(const Trip *trip);
void trip_as_text(Buffer *out, const Trip *trip);

/* Adds the headings and one row to the last table, so that drives can be stacked in a sheet. */
void trip_as_row(ResultTables *tables, const Trip *trip);

#endif
