#include "tools/lab/drive/trip/trip_words.h"

#include <stdio.h>

static double duration_s(const Trip *trip)
{
    return seconds_of_cycles(trip->whole.conduct.cycle_count);
}

static double travelled_m(const Trip *trip)
{
    return trip->last.travelled_m - trip->whole.place.travelled_m;
}

static const char *verdict_word(const Trip *trip)
{
    return trip_passes(trip) ? "pass" : "fail";
}

static const char *judge_word(const Trip *trip)
{
    if (trip->ruling != RULING_NONE) {
        return "track";
    }
    return trip->judge == JUDGE_LIMITS ? "limits" : "excess";
}

LID_PRINTF(3) static void add_doubt(TripDoubts *doubts, const char *brief, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doubts->items[doubts->count].warning, sizeof doubts->items->warning, format,
              arguments);
    va_end(arguments);
    doubts->items[doubts->count++].brief = brief;
}

TripDoubts trip_doubts(const Trip *trip)
{
    const ConductTally *conduct = &trip->whole.conduct;
    TripDoubts doubts = {};
    if (!trip_has_met_anyone(trip)) {
        add_doubt(&doubts, "nobody was met",
                  "no driver came to a distance that has a limit, so the verdict says nothing "
                  "about glare (see --traffic)");
    }
    if (conduct->cycles_below_low > 0) {
        add_doubt(&doubts, "the light fell below the low beam",
                  "the light is below the low beam for %.2f s: at %.2f s, %s",
                  seconds_of_cycles(conduct->cycles_below_low), conduct->shortfall_time_s,
                  shortfall_words(conduct).text);
    }
    if (conduct_flickers(conduct)) {
        add_doubt(&doubts, "the light flickers", "the light flickers: %s, at %.2f s",
                  flicker_words(conduct).text, conduct->flicker_time_s);
    }
    return doubts;
}

void trip_doubts_as_text(Buffer *out, const Trip *trip, const char *link)
{
    TripDoubts doubts = trip_doubts(trip);
    for (size_t i = 0; i < doubts.count; i++) {
        buffer_printf(out, ", %s %s", i == 0 ? link : "and", doubts.items[i].brief);
    }
}

void trip_verdict_as_text(Buffer *out, const Trip *trip)
{
    buffer_add_text(out, verdict_word(trip));
    buffer_add_text(out, trip->ruling != RULING_NONE ? " by the track test's rule" : "");
    if (trip_passes(trip)) {
        trip_doubts_as_text(out, trip, "but");
        return;
    }
    if (trip_glaring_cycles(trip) > 0) {
        buffer_printf(out, ": %s for %.2f s",
                      trip->judge == JUDGE_LIMITS ? "over a limit of FMVSS 108" : "in excess",
                      seconds_of_cycles(trip_glaring_cycles(trip)));
    }
    if (trip_dark_cycles(trip) > 0) {
        buffer_printf(out, "%s below the low beam for %.2f s",
                      trip_glaring_cycles(trip) > 0 ? ", and" : ":",
                      seconds_of_cycles(trip_dark_cycles(trip)));
    }
}

static json_t *glare_as_json(TripGlare glare)
{
    GlareReading reading = glare.reading;
    if (isnan(reading.limit_lx)) {
        return json_null();
    }
    return json_pack("{sf sf sf so sf ss sI sb}", "time_s", glare.place.time_s, "lx", reading.lx,
                     "limit_lx", reading.limit_lx, "low_beam_lx",
                     json_number_or_null(reading.low_beam_lx), "distance_m", reading.distance_m,
                     "place", photometer_place_name(reading.place), "vehicle",
                     (json_int_t)reading.vehicle, "oncoming", reading.is_oncoming);
}

static json_t *least_and_mean(double least, double mean)
{
    return json_pack("{so so}", "least", json_number_or_null(least), "mean",
                     json_number_or_null(mean));
}

json_t *trip_as_json(const Trip *trip)
{
    const ConductTally *conduct = &trip->whole.conduct;
    json_t *json = json_pack(
        "{ss ss sI sf sf sf sf so so so so}", "verdict", verdict_word(trip), "judge",
        judge_word(trip), "frames", (json_int_t)conduct->cycle_count, "duration_s",
        duration_s(trip), "travelled_m", travelled_m(trip), "over_limit_s",
        seconds_of_cycles(trip->cycles_over_limit), "excess_s",
        seconds_of_cycles(trip->cycles_in_excess), "worst", glare_as_json(trip->whole.worst),
        "worst_excess", glare_as_json(trip->whole.excess), "reach_m",
        least_and_mean(trip->least_reach_m, trip_mean_reach_m(trip)), "kept_flux",
        least_and_mean(conduct_least_kept_flux(conduct), conduct_mean_kept_flux(conduct)));
    conduct_add_to_json(json, conduct);
    TripDoubts doubts = trip_doubts(trip);
    json_t *warnings = json_array();
    for (size_t i = 0; i < doubts.count; i++) {
        json_array_append_new(warnings, json_string(doubts.items[i].warning));
    }
    json_object_set_new(json, "warnings", warnings);
    return json;
}

static void add_figure(ResultTables *tables, const char *heading, double value, int decimals)
{
    result_heading(tables, "%s", heading);
    result_number(tables, value, decimals);
}

static void add_worst(ResultTables *tables, const Trip *trip)
{
    TripGlare worst = trip->whole.worst;
    GlareReading reading = worst.reading;
    bool is_read = trip_has_met_anyone(trip);
    bool fails =
        trip->judge == JUDGE_LIMITS ? reading.lx > reading.limit_lx : glare_excess_lx(reading) > 0;
    add_figure(tables, "Worst glare, lx", is_read ? reading.lx : NAN, 3);
    result_mark(tables, fails ? MARK_FAILED : MARK_NONE);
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
    const ConductTally *conduct = &trip->whole.conduct;
    result_row(tables);
    result_heading(tables, "Verdict");
    result_text(tables, verdict_word(trip));
    add_figure(tables, "Over a limit, s", seconds_of_cycles(trip->cycles_over_limit), 2);
    result_mark_row(tables, trip_passes(trip) ? MARK_NONE : MARK_FAILED);
    add_figure(tables, "Duration, s", duration_s(trip), 2);
    add_figure(tables, "Travelled, m", travelled_m(trip), 0);
    add_worst(tables, trip);
    add_figure(tables, "Mean reach, m", trip_mean_reach_m(trip), 0);
    add_figure(tables, "Least reach, m", trip->least_reach_m, 0);
    add_figure(tables, "Mean kept flux, %", 100 * conduct_mean_kept_flux(conduct), 0);
    add_figure(tables, "Least kept flux, %", 100 * conduct_least_kept_flux(conduct), 0);
    add_figure(tables, "Excess, s", seconds_of_cycles(trip->cycles_in_excess), 2);
    add_figure(tables, "Below the low beam, s", seconds_of_cycles(conduct->cycles_below_low), 2);
    add_figure(tables, "Mean reversals, 1/s", conduct_mean_reversals_per_s(conduct), 1);
    add_figure(tables, "Most reversals, 1/s", conduct->flicker.reversals_per_s, 0);
    result_heading(tables, "Judged by");
    result_text(tables, judge_word(trip));
    result_note(tables, "The limits are FMVSS 108's. The reach is that of %g lx along our lane.",
                REACH_LEVEL_LX);
    result_note(tables, "Excess is over both a limit and %g times the low beam.", EXCESS_FACTOR);
    TripDoubts doubts = trip_doubts(trip);
    for (size_t i = 0; i < doubts.count; i++) {
        result_note(tables, "Warning: %s.", doubts.items[i].warning);
    }
}

static void describe_place(Buffer *out, TripGlare glare)
{
    GlareReading reading = glare.reading;
    buffer_printf(out, "at %.2f s: the %s of %s vehicle, %.0f m away\n", glare.place.time_s,
                  photometer_place_name(reading.place),
                  reading.is_oncoming ? "an oncoming" : "a preceding", reading.distance_m);
}

static void describe_glare(Buffer *out, const Trip *trip)
{
    if (!trip_has_met_anyone(trip)) {
        buffer_add_text(out, "Glare      no driver came to a distance that has a limit\n");
        return;
    }
    GlareReading worst = trip->whole.worst.reading;
    buffer_printf(out, "Glare      at worst %.3g lx for a limit of %g, ", worst.lx, worst.limit_lx);
    describe_place(out, trip->whole.worst);
    if (trip->cycles_over_limit == 0) {
        return;
    }
    buffer_printf(
        out, "Excess     %.2f s of the %.2f s over a limit are also over %g times the low beam\n",
        seconds_of_cycles(trip->cycles_in_excess), seconds_of_cycles(trip->cycles_over_limit),
        EXCESS_FACTOR);
    if (trip->cycles_in_excess > 0) {
        GlareReading excess = trip->whole.excess.reading;
        buffer_printf(out, "           at worst %.3g lx for the low beam's %.3g, ", excess.lx,
                      excess.low_beam_lx);
        describe_place(out, trip->whole.excess);
    }
}

static void describe_conduct(Buffer *out, const ConductTally *conduct)
{
    if (conduct->controlled_cycles > 0) {
        buffer_printf(out, "Kept flux  %.0f %% on average, %.0f %% at least\n",
                      100 * conduct_mean_kept_flux(conduct),
                      100 * conduct_least_kept_flux(conduct));
    }
    if (conduct->cycles_below_low > 0) {
        buffer_printf(out, "Darkness   below the low beam for %.2f s; at %.2f s, %s\n",
                      seconds_of_cycles(conduct->cycles_below_low), conduct->shortfall_time_s,
                      shortfall_words(conduct).text);
    }
    if (conduct->flicker.reversals_per_s > 0) {
        buffer_printf(out, "Flicker    %s, at %.2f s\n", flicker_words(conduct).text,
                      conduct->flicker_time_s);
    } else if (conduct->controlled_cycles > 0) {
        buffer_add_text(out, "Flicker    none\n");
    }
}

void trip_as_text(Buffer *out, const Trip *trip)
{
    buffer_printf(out, "Drive      %.2f s, %.0f m\n", duration_s(trip), travelled_m(trip));
    describe_glare(out, trip);
    if (!isnan(trip_mean_reach_m(trip))) {
        buffer_printf(out,
                      "Reach      of %g lx along our lane: %.0f m on average, %.0f m at least\n",
                      REACH_LEVEL_LX, trip_mean_reach_m(trip), trip->least_reach_m);
    }
    describe_conduct(out, &trip->whole.conduct);
    buffer_add_text(out, "Verdict    ");
    trip_verdict_as_text(out, trip);
    buffer_add_text(out, "\n");
    /* The low beam is an excuse only where it explains all. */
    GlareReading worst = trip->whole.worst.reading;
    if (trip->judge == JUDGE_LIMITS && trip->ruling == RULING_NONE && trip->cycles_over_limit > 0 &&
        trip->cycles_in_excess == 0) {
        buffer_printf(out,
                      "\nThe low beam alone gives %.3g lx at that worst place. --judge excess "
                      "allows for that.\n",
                      worst.low_beam_lx);
    }
}
