#include "formats/base/choice.h"
#include "tools/lab/drive/trip/conduct_words.h"
#include "tools/lab/ratings/rating.h"

#include <stdio.h>

static const char *verdict_word(bool passes)
{
    return passes ? "pass" : "fail";
}

json_t *track_worst_as_json(int interval, const TrackWorst *worst)
{
    const TrackScenario *scenario = worst->run.scenario;
    const Approach *approach = &worst->run.approach;
    bool passes = !track_is_over(worst->lx, track_limit_lx(scenario, interval));
    Span fixture = choice_name(VEHICLE_KIND_NAMES, (int)approach->kind);
    return json_pack("{sf sf sf sf sf ss sf ss% s{sf sf} so sf sf si ss}", "from_m",
                     track_interval_starts_m[interval], "to_m",
                     track_interval_end_m(scenario, interval), "limit_lx",
                     track_limit_lx(scenario, interval), "worst_lx", worst->lx, "rounded_lx",
                     track_rounded_lx(worst->lx), "verdict", verdict_word(passes), "distance_m",
                     worst->distance_m, "fixture", fixture.start, fixture.size, "photometer",
                     "left_m", worst->photometer.left_m, "up_m", worst->photometer.up_m, "radius_m",
                     json_number_or_null(fabs(1 / approach->curvature_per_m)), "speed_km_h",
                     3.6 * approach->speed_m_s, "lane_width_m", worst->run.lane_width_m, "run",
                     worst->run.number, "lane", track_lane_name(scenario));
}

static void describe_failure(RatingRow *row, const TrackScenario *scenario, int interval,
                             const TrackWorst *worst)
{
    snprintf(row->caution, sizeof row->caution,
             "%.1f lx for a limit of %.1f at %.0f m: the %.*s's photometer %g m left and %g m up, "
             "at %.0f km/h (run %d)",
             track_rounded_lx(worst->lx), track_limit_lx(scenario, interval), worst->distance_m,
             SPAN_QUOTE(choice_name(VEHICLE_KIND_NAMES, (int)worst->run.approach.kind)),
             worst->photometer.left_m, worst->photometer.up_m, 3.6 * worst->run.approach.speed_m_s,
             worst->run.number);
}

/* The scenario's conduct, with the run that shows each worst. */
static void add_conduct_to_json(json_t *scenario, Rating *rating, const TrackResult *result)
{
    json_object_set_new(scenario, "kept_flux",
                        json_real(result->kept_flux_sum / (double)result->run_count));
    conduct_add_to_json(scenario, &result->conduct);
    if (result->conduct.cycles_below_low > 0) {
        TrackRun run = track_run_numbered(result->shortfall_run);
        json_t *below_low = json_object_get(scenario, "below_low");
        json_object_set_new(below_low, "run", json_integer(run.number));
        json_object_set_new(below_low, "command", rating_add_failed_run(rating, &run));
    }
    if (result->conduct.flicker.reversals_per_s > 0) {
        json_object_set_new(json_object_get(json_object_get(scenario, "flicker"), "worst"), "run",
                            json_integer(result->flicker_run));
    }
}

static json_t *judge_scenario(Rating *rating, size_t number, RatingTable *table)
{
    const TrackScenario *scenario = &track_scenarios[number];
    const TrackResult *result = &rating->track[number];
    RatingRow *row = rating_add_row(table, "");
    rating_set_cell(row, 0, "%zu %s", number + 1, scenario->name);
    json_t *intervals = json_array();
    double worst_share = 0;
    for (int i = 0; i < TRACK_INTERVALS; i++) {
        const TrackWorst *worst = &result->worst[i];
        if (!worst->is_measured) {
            continue;
        }
        double limit_lx = track_limit_lx(scenario, i);
        bool passes = !track_is_over(worst->lx, limit_lx);
        rating_set_cell(row, 1 + (size_t)i, "%.1f of %.1f", track_rounded_lx(worst->lx), limit_lx);
        json_t *reading = track_worst_as_json(i, worst);
        json_object_set_new(reading, "command",
                            passes ? json_null() : rating_add_failed_run(rating, &worst->run));
        json_array_append_new(intervals, reading);
        if (!passes && worst->lx / limit_lx > worst_share) {
            worst_share = worst->lx / limit_lx;
            describe_failure(row, scenario, i, worst);
        }
    }
    row->has_failed = !track_result_passes(result);
    if (row->has_failed && worst_share == 0) {
        snprintf(row->caution, sizeof row->caution, "below the low beam: %s (run %d)",
                 shortfall_words(&result->conduct).text, result->shortfall_run);
    }
    rating->has_failed |= row->has_failed;
    rating_set_cell(row, 1 + TRACK_INTERVALS, "%s", verdict_word(!row->has_failed));
    if (!row->has_failed && result->ignored_count > 0) {
        snprintf(row->caution, sizeof row->caution,
                 "passes only because the rule ignores spikes of up to 0.1 s: %zu readings",
                 result->ignored_count);
    }
    json_t *json =
        json_pack("{si ss ss sI sI so}", "number", (int)number + 1, "name", scenario->name,
                  "verdict", verdict_word(!row->has_failed), "runs", (json_int_t)result->run_count,
                  "ignored_readings", (json_int_t)result->ignored_count, "intervals", intervals);
    add_conduct_to_json(json, rating, result);
    return json;
}

/* The same rows and columns as the table of lux. */
static void add_table_of_runs(Rating *rating, const RatingTable *of_lux)
{
    RatingTable *table = rating_add_table(rating, "The run of each of those readings");
    memcpy(table->headings, of_lux->headings, sizeof table->headings);
    table->headings[1 + TRACK_INTERVALS] = "Fixture in";
    for (size_t number = 0; number < TRACK_SCENARIOS; number++) {
        const TrackScenario *scenario = &track_scenarios[number];
        const TrackResult *result = &rating->track[number];
        if (result->run_count == 0) {
            continue;
        }
        RatingRow *row = rating_add_row(table, of_lux->rows[table->row_count].cells[0]);
        for (size_t i = 0; i < TRACK_INTERVALS; i++) {
            if (result->worst[i].is_measured) {
                rating_set_cell(row, 1 + i, "%d", result->worst[i].run.number);
            }
        }
        rating_set_cell(row, 1 + TRACK_INTERVALS, "%s",
                        scenario->is_oncoming ? "the left lane" : "our lane");
    }
}

static void add_table_of_conduct(Rating *rating, const RatingTable *of_lux)
{
    RatingTable *table = rating_add_table(rating, "The light for our own driver");
    const char *const headings[] = {"Scenario", "Kept flux", "Below low", "Reversals/s"};
    memcpy(table->headings, headings, sizeof headings);
    for (size_t number = 0; number < TRACK_SCENARIOS; number++) {
        const TrackResult *result = &rating->track[number];
        const ConductTally *conduct = &result->conduct;
        if (result->run_count == 0) {
            continue;
        }
        RatingRow *row = rating_add_row(table, of_lux->rows[table->row_count].cells[0]);
        double kept_percent = 100 * result->kept_flux_sum / (double)result->run_count;
        rating_set_figure(row, 1, (RatingFigure){kept_percent, 0, "%"});
        rating_set_figure(row, 2,
                          (RatingFigure){seconds_of_cycles(conduct->cycles_below_low), 2, "s"});
        rating_set_figure(row, 3, (RatingFigure){conduct->flicker.reversals_per_s, 0, ""});
        row->has_failed = conduct->cycles_below_low > 0;
        if (conduct_flickers(conduct)) {
            snprintf(row->caution, sizeof row->caution, "flickers: %s (run %d)",
                     flicker_words(conduct).text, result->flicker_run);
        }
    }
}

json_t *rate_by_fmvss108_adb(Rating *rating)
{
    rating->title = "FMVSS 108 track test of an adaptive beam";
    rating->source = "The scenarios and limits are those of S14.9.3.12, Tables XXI and XXII. The "
                     "photometers' places are unconfirmed.";
    RatingTable *table = rating_add_table(rating, "The highest lux, and its limit");
    const char *const headings[] = {"Scenario",    "15 to 30 m",   "30 to 60 m",
                                    "60 to 120 m", "120 to 220 m", "Verdict"};
    memcpy(table->headings, headings, sizeof headings);
    json_t *scenarios = json_array();
    size_t run_count = 0;
    double kept_flux_sum = 0;
    ConductTally conduct = {};
    for (size_t i = 0; i < TRACK_SCENARIOS; i++) {
        run_count += rating->track[i].run_count;
        kept_flux_sum += rating->track[i].kept_flux_sum;
        conduct_tally_merge(&conduct, &rating->track[i].conduct);
        if (rating->track[i].run_count > 0) {
            json_array_append_new(scenarios, judge_scenario(rating, i, table));
        }
    }
    add_table_of_runs(rating, table);
    add_table_of_conduct(rating, table);
    snprintf(rating->result, sizeof rating->result, "Verdict: %s%s%s",
             verdict_word(!rating->has_failed), rating->is_partial ? ", of a part of the test" : "",
             !rating->has_failed && conduct_flickers(&conduct) ? ", but the light flickers" : "");
    rating_add_note(rating, "%zu runs on a flat track, with no pitching. %s", run_count,
                    rating->controller.text);
    double kept_flux = kept_flux_sum / (double)run_count;
    rating_add_note(rating, "Away from the fixture, the beam kept %.0f %% of its flux on average.",
                    100 * kept_flux);
    rating_add_note(rating, "The lux come from the lamp's cookies. The rule's tests in the lab are "
                            "not part of this, but light below the lamp's own low beam fails.");
    json_t *json =
        json_pack("{ss sb sf so}", "verdict", verdict_word(!rating->has_failed), "complete",
                  !rating->is_partial, "kept_flux", kept_flux, "scenarios", scenarios);
    conduct_add_to_json(json, &conduct);
    return json;
}
