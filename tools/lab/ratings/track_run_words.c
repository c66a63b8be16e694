#include "tools/lab/ratings/track_run_words.h"

#include "tools/lab/ratings/rating.h"

json_t *track_run_as_json(const TrackRun *run, const TrackResult *result)
{
    json_t *intervals = json_array();
    for (int i = 0; i < TRACK_INTERVALS; i++) {
        if (result->worst[i].is_measured) {
            json_array_append_new(intervals, track_worst_as_json(i, &result->worst[i]));
        }
    }
    return json_pack("{si si ss sI so}", "number", run->number, "scenario",
                     track_run_scenario_number(run), "description", track_run_words(run).text,
                     "ignored_readings", (json_int_t)result->ignored_count, "intervals", intervals);
}

void track_run_as_text(Buffer *out, const TrackRun *run, const TrackResult *result)
{
    buffer_printf(out, "Track run  %d, of scenario %d: %s\n", run->number,
                  track_run_scenario_number(run), track_run_words(run).text);
    for (int i = 0; i < TRACK_INTERVALS; i++) {
        const TrackWorst *worst = &result->worst[i];
        double limit_lx = track_limit_lx(run->scenario, i);
        if (worst->is_measured) {
            buffer_printf(out, "           %3.0f to %3.0f m: %.1f lx of %.1f, at %.0f m%s\n",
                          track_interval_starts_m[i], track_interval_end_m(run->scenario, i),
                          track_rounded_lx(worst->lx), limit_lx, worst->distance_m,
                          track_is_over(worst->lx, limit_lx) ? ": fail" : "");
        }
    }
    if (result->ignored_count > 0) {
        buffer_printf(out, "           the rule ignores %zu readings, in spikes of up to 0.1 s\n",
                      result->ignored_count);
    }
}
