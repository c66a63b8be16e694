#include "tools/lab/drive/trip/trip.h"

enum {
    MOST_SAMPLES = 2000,
    CYCLES_PER_REACH = 10 /* it costs more than the glare, and no limit depends on it */
};

static TripSample empty_sample(TripPlace place)
{
    return (TripSample){place, {place, NO_GLARE_READING}, {place, NO_GLARE_READING}};
}

Trip trip_begin(TripJudge judge, bool is_track_run)
{
    return (Trip){.judge = judge,
                  .darkness_fails = judge == JUDGE_EXCESS || is_track_run,
                  .whole = empty_sample((TripPlace){0}),
                  .least_reach_m = NAN,
                  .cycles_per_sample = 1,
                  .cycles_per_reach = CYCLES_PER_REACH};
}

void trip_free(Trip *trip)
{
    free(trip->samples.items);
    free(trip->reach.items);
    *trip = (Trip){0};
}

Trip *trip_copy(const Trip *trip, lid_error *error)
{
    Trip copy = *trip;
    copy.samples = (typeof(copy.samples)){0};
    copy.reach = (typeof(copy.reach)){0};
    bool ok = true;
    for (size_t i = 0; ok && i < trip->samples.count; i++) {
        ok = LIST_PUSH(copy.samples, trip->samples.items[i]);
    }
    for (size_t i = 0; ok && i < trip->reach.count; i++) {
        ok = LIST_PUSH(copy.reach, trip->reach.items[i]);
    }
    Trip *held = ok ? malloc(sizeof *held) : NULL;
    if (!held) {
        trip_free(&copy);
        (void)lid_fail_memory(error);
        return NULL;
    }
    *held = copy;
    return held;
}

static void merge_sample(TripSample *sample, const TripSample *later)
{
    if (glare_is_worse(later->worst.reading, sample->worst.reading)) {
        sample->worst = later->worst;
    }
    if (excess_is_worse(later->excess.reading, sample->excess.reading)) {
        sample->excess = later->excess;
    }
    conduct_tally_merge(&sample->conduct, &later->conduct);
}

static bool add_sample(Trip *trip, size_t cycle, const TripSample *now)
{
    TripSample *samples = trip->samples.items;
    if (cycle % trip->cycles_per_sample != 0) {
        merge_sample(&samples[trip->samples.count - 1], now);
        return true;
    }
    if (trip->samples.count == MOST_SAMPLES) {
        trip->samples.count /= 2;
        trip->cycles_per_sample *= 2;
        for (size_t i = 0; i < trip->samples.count; i++) {
            samples[i] = samples[2 * i];
            merge_sample(&samples[i], &samples[2 * i + 1]);
        }
    }
    return LIST_PUSH(trip->samples, *now);
}

static bool add_reach(Trip *trip, double reach_m)
{
    if (trip->reach.count == MOST_SAMPLES) {
        trip->reach.count /= 2;
        trip->cycles_per_reach *= 2;
        for (size_t i = 0; i < trip->reach.count; i++) {
            trip->reach.items[i] = trip->reach.items[2 * i];
        }
    }
    trip->least_reach_m = fmin(trip->least_reach_m, reach_m);
    return LIST_PUSH(trip->reach, (TripReach){trip->last, reach_m});
}

bool trip_add(Trip *trip, Stepper *stepper)
{
    const WorldState *state = &stepper->state;
    const Glare *glare = &stepper->glare;
    size_t cycle = trip->whole.conduct.cycle_count;
    TripPlace place = {state->time_s, state->travelled_m};
    TripSample now = {place, {place, glare->worst}, {place, glare->excess}};
    conduct_tally_add(&now.conduct, &stepper->watch.conduct, place.time_s);
    if (cycle == 0) {
        trip->whole = empty_sample(place);
    }
    trip->last = place;
    trip->cycles_over_limit += glare->worst.lx > glare->worst.limit_lx;
    trip->cycles_in_excess += glare_excess_lx(glare->excess) > 0;
    merge_sample(&trip->whole, &now);
    return add_sample(trip, cycle, &now) &&
           (cycle % trip->cycles_per_reach != 0 ||
            add_reach(trip, photometers_reach_m(&stepper->rig, state)));
}

size_t trip_glaring_cycles(const Trip *trip)
{
    return trip->judge == JUDGE_LIMITS ? trip->cycles_over_limit : trip->cycles_in_excess;
}

size_t trip_dark_cycles(const Trip *trip)
{
    return trip->darkness_fails ? trip->whole.conduct.cycles_below_low : 0;
}

bool trip_passes(const Trip *trip)
{
    if (trip->ruling != RULING_NONE) {
        return trip->ruling == RULING_PASS;
    }
    return trip_glaring_cycles(trip) == 0 && trip_dark_cycles(trip) == 0;
}

double trip_mean_reach_m(const Trip *trip)
{
    double sum_m = 0;
    size_t count = 0;
    for (size_t i = 0; i < trip->reach.count; i++) {
        double reach_m = trip->reach.items[i].reach_m;
        if (!isnan(reach_m)) {
            sum_m += reach_m;
            count++;
        }
    }
    return count > 0 ? sum_m / (double)count : NAN;
}
