#include "tools/lab/studies/vary/variation.h"

#include "base/random.h"
#include "tools/lab/studies/vary/causes.h"

#include <stdlib.h>

typedef struct Study {
    Variation *variation;
    const SourceTiles *tiles;
} Study;

/* A standard normal number. It depends only on the run's key and on what it is
 * for, so a run is the same on any thread, and whichever other sources are lit. */
static double normal_number(uint64_t run_key, uint64_t purpose)
{
    uint64_t bits = random_bits_of(run_key ^ random_bits_of(purpose));
    double above_zero = ((double)(bits >> 32) + 0.5) * 0x1p-32;
    double turn = (double)(uint32_t)bits * 0x1p-32;
    return normal_from_uniforms(above_zero, turn);
}

static void draw_lamp(const void *context, size_t run, Deviation *deviation)
{
    enum {
        FOR_AIM_H,
        FOR_AIM_V,
        FOR_FIRST_SOURCE
    };
    const Study *study = context;
    Tolerances tolerances = study->variation->tolerances;
    uint64_t key = random_bits_of(random_bits_of((uint64_t)study->variation->seed) + run);
    deviation->misaim = (Angles){tolerances.aim_sd.h_deg * normal_number(key, FOR_AIM_H),
                                 tolerances.aim_sd.v_deg * normal_number(key, FOR_AIM_V)};
    for (size_t i = 0; tolerances.flux_sd > 0 && i < study->tiles->sources.count; i++) {
        double sds = normal_number(key, FOR_FIRST_SOURCE + study->tiles->sources.items[i]);
        deviation->flux_changes[i] = (float)fmax(tolerances.flux_sd * sds, -1);
    }
}

static void count_lamp(void *context, size_t, const Trial *trial)
{
    Variation *variation = ((Study *)context)->variation;
    variation->passed_count += trial->verdict == VERDICT_PASS;
    variation->uncovered_count += trial->verdict == VERDICT_NOT_COVERED;
    for (size_t i = 0; i < variation->rules.test_count; i++) {
        VariedTest *test = &variation->tests[i];
        test->failed_count += trial->tests[i].verdict == VERDICT_FAIL;
        test->uncovered_count += trial->tests[i].verdict == VERDICT_NOT_COVERED;
        statistics_add(&test->values, trial->tests[i].value);
    }
}

static void switch_one_off(const void *, size_t lit, Deviation *deviation)
{
    deviation->flux_changes[lit] = -1;
}

const TrialTest *trial_tightest_test(const Trial *trial, const RuleSet *rules)
{
    const TrialTest *tightest = NULL;
    for (size_t i = 0; i < rules->test_count; i++) {
        const TrialTest *test = &trial->tests[i];
        if (!rules->tests[i].is_left_out && !isnan(test->margin) &&
            (!tightest || test->margin < tightest->margin)) {
            tightest = test;
        }
    }
    return tightest;
}

static void note_source_out(void *context, size_t lit, const Trial *trial)
{
    Study *study = context;
    const RuleSet *rules = &study->variation->rules;
    const TrialTest *tightest = trial_tightest_test(trial, rules);
    SourceOut *out = &study->variation->sources_out[lit];
    *out = (SourceOut){study->tiles->sources.items[lit], trial->verdict,
                       .least_margin = tightest ? tightest->margin : NAN};
    for (size_t i = 0; i < rules->test_count; i++) {
        out->has_failed[i] =
            !rules->tests[i].is_left_out && trial->tests[i].verdict == VERDICT_FAIL;
    }
}

static bool try_each_out(Study *study, const TrialBench *bench, lid_error *error)
{
    Variation *variation = study->variation;
    size_t count = study->tiles->sources.count;
    variation->sources_out = calloc(count + 1, sizeof *variation->sources_out);
    if (!variation->sources_out) {
        return lid_fail_memory(error);
    }
    variation->source_out_count = count;
    TrialSeries series = {"Switching off", count, switch_one_off, note_source_out, study};
    return trials_run(bench, series, error);
}

bool variation_run(Variation *variation, lid_error *error)
{
    SourceTiles tiles;
    Study study = {variation, &tiles};
    TrialBench bench = {&tiles, &variation->rules, variation->auto_aim,
                        variation->beam->lamp->workers};
    TrialSeries runs = {"Varying", variation->run_count, draw_lamp, count_lamp, &study};
    bool needs_shares = variation->tolerances.flux_sd > 0 || variation->tries_each_out;
    bool ok = source_tiles_create(&tiles, variation->beam, needs_shares, error) &&
              trials_run(&bench, runs, error) && causes_find(variation, &bench, error) &&
              (!variation->tries_each_out || try_each_out(&study, &bench, error));
    source_tiles_free(&tiles);
    return ok;
}

void variation_free(Variation *variation)
{
    if (variation) {
        findings_free(variation->nominal);
        free(variation->sources_out);
        free(variation);
    }
}

bool tolerances_vary(Tolerances tolerances)
{
    return tolerances.flux_sd > 0 || tolerances.aim_sd.h_deg > 0 || tolerances.aim_sd.v_deg > 0;
}

/* Wilson's score interval, which stays sound when all or none of the runs pass. */
Interval variation_pass_interval(const Variation *variation)
{
    const double z = 1.959964;
    double runs = (double)variation->run_count;
    double share = (double)variation->passed_count / runs;
    if (!tolerances_vary(variation->tolerances)) {
        return (Interval){share, share};
    }
    double pull = z * z / runs;
    double middle = (share + pull / 2) / (1 + pull);
    double half = z * sqrt((share * (1 - share) + pull / 4) / runs) / (1 + pull);
    return (Interval){share == 0 ? 0 : middle - half, share == 1 ? 1 : middle + half};
}
