/* Each tolerance alone is set three standard deviations too high, and then too low, while all else
 * is nominal. The margin that a test loses at the worse of the two is that tolerance's harm.
 * Independent spreads add by their squares, so its share is its harm squared over the sum of all
 * squares. Where a reading is linear in the tolerances, that is its exact share of the variance.
 * It needs no random runs, so it is as sure for a rare failure as for a common one.
 *
 * Of thousands of sources only the suspects are tried, and the sum of squares is an estimate. */
#include "tools/lab/studies/vary/causes.h"

#include "base/maths.h"
#include "tools/lab/studies/vary/suspects.h"

#include <stdlib.h>

#define TRIED_SDS 3.0
#define LEAST_SHARE 0.01 /* of a cause that is worth naming, unless it is the largest */
#define LEAST_HARM 1e-5  /* a smaller loss of margin is rounding */

enum {
    AIM_ANGLES = 2
};

/* Trial 0 is the nominal lamp. After it come two for each tolerance: too small, then too big. */
typedef struct Search {
    Variation *variation;
    const SourceTiles *tiles;
    FluxChanges tried;
    SuspectList suspects;
    Trial nominal, too_small;
    double squared_harms[MAX_TESTS]; /* their sum; until the end, a cause's share is its own one */
} Search;

/* NULL for a trial of the aim. */
static const Suspect *suspect_of_trial(const Search *search, size_t number)
{
    size_t tolerance = (number - 1) / 2;
    return tolerance < AIM_ANGLES ? NULL : &search->suspects.items[tolerance - AIM_ANGLES];
}

static Cause tolerance_of_trial(const Search *search, size_t number)
{
    size_t tolerance = (number - 1) / 2;
    Cause cause = {tolerance == 0 ? CAUSE_AIM_H : CAUSE_AIM_V, .is_too_big = number % 2 == 0};
    if (tolerance >= AIM_ANGLES) {
        cause.kind = CAUSE_FLUX;
        cause.source = search->tiles->sources.items[suspect_of_trial(search, number)->lit];
    }
    return cause;
}

static void deviate_one(const void *context, size_t number, Deviation *deviation)
{
    if (number == 0) {
        return;
    }
    const Search *search = context;
    Tolerances tolerances = search->variation->tolerances;
    Cause cause = tolerance_of_trial(search, number);
    double sds = cause.is_too_big ? TRIED_SDS : -TRIED_SDS;
    if (cause.kind == CAUSE_AIM_H) {
        deviation->misaim.h_deg = sds * tolerances.aim_sd.h_deg;
    } else if (cause.kind == CAUSE_AIM_V) {
        deviation->misaim.v_deg = sds * tolerances.aim_sd.v_deg;
    } else {
        deviation->flux_changes[suspect_of_trial(search, number)->lit] =
            cause.is_too_big ? search->tried.up : search->tried.down;
    }
}

static void keep_if_large(VariedTest *test, Cause cause)
{
    size_t place = test->cause_count;
    test->cause_count = MIN(place + 1, (size_t)MOST_CAUSES);
    for (; place > 0 && test->causes[place - 1].share < cause.share; place--) {
        if (place < MOST_CAUSES) {
            test->causes[place] = test->causes[place - 1];
        }
    }
    if (place < MOST_CAUSES) {
        test->causes[place] = cause;
    }
}

static void weigh_tolerance(Search *search, size_t number, const Trial *too_big)
{
    Cause cause = tolerance_of_trial(search, number);
    double stands_for = cause.kind == CAUSE_FLUX ? suspect_of_trial(search, number)->stands_for : 1;
    for (size_t i = 0; i < search->variation->rules.test_count; i++) {
        double if_small = search->nominal.tests[i].margin - search->too_small.tests[i].margin;
        double if_big = search->nominal.tests[i].margin - too_big->tests[i].margin;
        double harm = fmax(if_small, if_big);
        if (harm > LEAST_HARM) {
            cause.is_too_big = harm == if_big;
            cause.share = harm * harm;
            search->squared_harms[i] += stands_for * cause.share;
            keep_if_large(&search->variation->tests[i], cause);
        }
    }
}

static void take_trial(void *context, size_t number, const Trial *trial)
{
    Search *search = context;
    if (number == 0) {
        search->nominal = *trial;
    } else if (number % 2 == 1) {
        search->too_small = *trial;
    } else {
        weigh_tolerance(search, number, trial);
    }
}

bool causes_find(Variation *variation, const TrialBench *bench, lid_error *error)
{
    double change = TRIED_SDS * variation->tolerances.flux_sd;
    Search search = {variation, bench->tiles, {(float)fmax(-change, -1), (float)change}};
    bool ok = change == 0 || suspects_find(&search.suspects, bench, search.tried, error);
    TrialSeries series = {"Finding causes", 1 + 2 * (AIM_ANGLES + search.suspects.count),
                          deviate_one, take_trial, &search};
    ok = ok && trials_run(bench, series, error);
    free(search.suspects.items);
    if (!ok) {
        return false;
    }
    for (size_t i = 0; i < variation->rules.test_count; i++) {
        VariedTest *test = &variation->tests[i];
        for (size_t k = 0; k < test->cause_count; k++) {
            test->causes[k].share /= search.squared_harms[i];
        }
        while (test->cause_count > 1 && test->causes[test->cause_count - 1].share < LEAST_SHARE) {
            test->cause_count--;
        }
    }
    return true;
}
