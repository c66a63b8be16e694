#include "tools/lab/drive/trip.h"

enum {
    MOST_SAMPLES = 2000,
    CYCLES_PER_REACH = 10 /* it costs more than the glare, and no limit depends on it */
};

Trip trip_begin(size_t planned_cycles)
{
    return (Trip){.cycles_per_sample = 1 + planned_cycles / MOST_SAMPLES,
                  .worst.reading = NO_GLARE_READING,
                  .least_kept_flux = NAN};
}

void trip_free(Trip *trip)
{
    free(trip->glare.items);
    free(trip->reach.items);
    *trip = (Trip){0};
}

Trip *trip_copy(const Trip *trip, lid_error *error)
{
    Trip copy = *trip;
    copy.glare = (typeof(copy.glare)){0};
    copy.reach = (typeof(copy.reach)){0};
    bool ok = true;
    for (size_t i = 0; ok && i < trip->glare.count; i++) {
        ok = LIST_PUSH(copy.glare, trip->glare.items[i]);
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

static void keep_worse(TripGlare *worst, TripGlare other)
{
    if (glare_is_worse(other.reading, worst->reading)) {
        *worst = other;
    }
}

/* For a drive whose length was not known: each two samples become one. */
static void halve_samples(Trip *trip)
{
    for (size_t i = 0; i < trip->glare.count; i++) {
        if (i % 2 == 0) {
            trip->glare.items[i / 2] = trip->glare.items[i];
        } else {
            keep_worse(&trip->glare.items[i / 2], trip->glare.items[i]);
        }
    }
    trip->glare.count /= 2;
    trip->cycles_per_sample *= 2;
    if (trip->cycles_per_sample > CYCLES_PER_REACH) {
        for (size_t i = 0; i < trip->reach.count; i += 2) {
            trip->reach.items[i / 2] = trip->reach.items[i];
        }
        trip->reach.count = (trip->reach.count + 1) / 2;
    }
}

bool trip_add(Trip *trip, Stepper *stepper)
{
    if (trip->cycle_count == MOST_SAMPLES * trip->cycles_per_sample) {
        halve_samples(trip);
    }
    Rig *rig = &stepper->rig;
    const WorldState *state = &stepper->state;
    const Glare *glare = &stepper->glare;
    size_t cycle = trip->cycle_count++;
    trip->last = (TripPlace){state->time_s, state->travelled_m};
    trip->first = cycle == 0 ? trip->last : trip->first;
    bool is_over = glare->worst.lx > glare->worst.limit_lx;
    trip->cycles_over_limit += is_over;
    if (is_over && glare_is_worse(glare->worst, trip->worst.reading)) {
        trip->low_beam_lx = rig_low_beam_lux(rig, state, glare->worst.place_m);
    }
    trip->least_kept_flux = fmin(trip->least_kept_flux, rig->kept_flux);
    trip->kept_flux_sum += rig->kept_flux;
    TripGlare now = {trip->last, glare->worst};
    keep_worse(&trip->worst, now);
    if (cycle % trip->cycles_per_sample == 0 && !LIST_PUSH(trip->glare, now)) {
        return false;
    }
    keep_worse(&trip->glare.items[trip->glare.count - 1], now);
    return cycle % MAX(trip->cycles_per_sample, (size_t)CYCLES_PER_REACH) != 0 ||
           LIST_PUSH(trip->reach, (TripReach){trip->last, photometers_reach_m(rig, state)});
}

typedef struct ReachFigures {
    double least_m, mean_m; /* NaN if none is known */
} ReachFigures;

static ReachFigures reach_figures(const Trip *trip)
{
    double least_m = NAN;
    double sum_m = 0;
    size_t count = 0;
    for (size_t i = 0; i < trip->reach.count; i++) {
        double reach_m = trip->reach.items[i].reach_m;
        if (!isnan(reach_m)) {
            least_m = fmin(least_m, reach_m);
            sum_m += reach_m;
            count++;
        }
    }
    return (ReachFigures){least_m, count > 0 ? sum_m / (double)count : NAN};
}

static json_t *worst_as_json(TripGlare worst)
{
    GlareReading reading = worst.reading;
    if (isnan(reading.limit_lx)) {
        return json_null();
    }
    return json_pack("{sf sf sf sf ss sI sb}", "time_s", worst.place.time_s, "lx", reading.lx,
                     "limit_lx", reading.limit_lx, "distance_m", reading.distance_m, "place",
                     photometer_place_name(reading.place), "vehicle", (json_int_t)reading.vehicle,
                     "oncoming", reading.is_oncoming);
}

json_t *trip_as_json(const Trip *trip)
{
    ReachFigures reach = reach_figures(trip);
    return json_pack(
        "{ss sI sf sf sf so s{so so} s{so so}}", "verdict", trip_passes(trip) ? "pass" : "fail",
        "frames", (json_int_t)trip->cycle_count, "duration_s", (double)trip->cycle_count * CYCLE_S,
        "travelled_m", trip->last.travelled_m - trip->first.travelled_m, "over_limit_s",
        (double)trip->cycles_over_limit * CYCLE_S, "worst", worst_as_json(trip->worst), "reach_m",
        "least", json_number_or_null(reach.least_m), "mean", json_number_or_null(reach.mean_m),
        "kept_flux", "least", json_number_or_null(trip->least_kept_flux), "mean",
        json_number_or_null(trip->kept_flux_sum / (double)trip->cycle_count));
}

static void add_figure(ResultTables *tables, const char *heading, double value, int decimals)
{
    result_heading(tables, "%s", heading);
    result_number(tables, value, decimals);
}

static void add_worst(ResultTables *tables, TripGlare worst)
{
    GlareReading reading = worst.reading;
    bool is_read = !isnan(reading.limit_lx);
    add_figure(tables, "Worst glare, lx", is_read ? reading.lx : NAN, 3);
    result_mark(tables, reading.lx > reading.limit_lx ? MARK_FAILED : MARK_NONE);
    add_figure(tables, "Limit, lx", reading.limit_lx, 1);
    add_figure(tables, "At, s", is_read ? worst.place.time_s : NAN, 2);
    add_figure(tables, "Away, m", is_read ? reading.distance_m : NAN, 0);
    RESULT_HEADINGS(tables, "Vehicle", "Place");
    const char *vehicle = reading.is_oncoming ? "oncoming" : "preceding";
    result_text(tables, is_read ? vehicle : NULL);
    result_text(tables, is_read ? photometer_place_name(reading.place) : NULL);
}

void trip_as_row(ResultTables *tables, const Trip *trip)
{
    ReachFigures reach = reach_figures(trip);
    double cycles = (double)trip->cycle_count;
    result_row(tables);
    result_heading(tables, "Verdict");
    result_text(tables, trip_passes(trip) ? "pass" : "fail");
    add_figure(tables, "Over a limit, s", (double)trip->cycles_over_limit * CYCLE_S, 2);
    result_mark_row(tables, trip_passes(trip) ? MARK_NONE : MARK_FAILED);
    add_figure(tables, "Duration, s", cycles * CYCLE_S, 2);
    add_figure(tables, "Travelled, m", trip->last.travelled_m - trip->first.travelled_m, 0);
    add_worst(tables, trip->worst);
    add_figure(tables, "Mean reach, m", reach.mean_m, 0);
    add_figure(tables, "Least reach, m", reach.least_m, 0);
    add_figure(tables, "Mean kept flux, %", 100 * trip->kept_flux_sum / cycles, 0);
    add_figure(tables, "Least kept flux, %", 100 * trip->least_kept_flux, 0);
    result_note(tables, "The limits are FMVSS 108's. The reach is that of %g lx along our lane.",
                REACH_LEVEL_LX);
}

static void describe_worst(Buffer *out, TripGlare worst)
{
    GlareReading reading = worst.reading;
    if (isnan(reading.limit_lx)) {
        buffer_add_text(out, "Glare      no driver came to a distance that has a limit\n");
        return;
    }
    buffer_printf(out,
                  "Glare      at worst %.3g lx for a limit of %g, at %.2f s: the %s of %s vehicle, "
                  "%.0f m away\n",
                  reading.lx, reading.limit_lx, worst.place.time_s,
                  photometer_place_name(reading.place),
                  reading.is_oncoming ? "an oncoming" : "a preceding", reading.distance_m);
}

void trip_as_text(Buffer *out, const Trip *trip)
{
    buffer_printf(out, "Drive      %.2f s, %.0f m\n", (double)trip->cycle_count * CYCLE_S,
                  trip->last.travelled_m - trip->first.travelled_m);
    describe_worst(out, trip->worst);
    ReachFigures reach = reach_figures(trip);
    if (!isnan(reach.mean_m)) {
        buffer_printf(out,
                      "Reach      of %g lx along our lane: %.0f m on average, %.0f m at least\n",
                      REACH_LEVEL_LX, reach.mean_m, reach.least_m);
    }
    if (!isnan(trip->least_kept_flux)) {
        buffer_printf(out, "Kept flux  %.0f %% on average, %.0f %% at least\n",
                      100 * trip->kept_flux_sum / (double)trip->cycle_count,
                      100 * trip->least_kept_flux);
    }
    if (trip_passes(trip)) {
        buffer_add_text(out, "Verdict    pass\n");
    } else {
        buffer_printf(out, "Verdict    fail: over a limit of FMVSS 108 for %.2f s\n",
                      (double)trip->cycles_over_limit * CYCLE_S);
    }
    if (trip->low_beam_lx > trip->worst.reading.limit_lx) {
        buffer_printf(out, "\nThe low beam alone gives %.3g lx at that worst place.\n",
                      trip->low_beam_lx);
    }
}
