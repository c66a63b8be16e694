/* What tolerances do to a lamp's verdict: `lidpack vary`. */
#ifndef LID_VARIATION_H
#define LID_VARIATION_H

#include "tools/lab/check/findings.h"
#include "tools/lab/studies/statistics.h"
#include "tools/lab/studies/vary/trials.h"

/* Standard deviations of normal distributions. */
typedef struct Tolerances {
    double flux_sd; /* as a share of each source's own flux */
    Angles aim_sd;
} Tolerances;

typedef enum CauseKind {
    CAUSE_FLUX,
    CAUSE_AIM_H,
    CAUSE_AIM_V
} CauseKind;

/* One tolerance's part in a test's losses of margin. */
typedef struct Cause {
    CauseKind kind;
    size_t source;   /* for CAUSE_FLUX */
    bool is_too_big; /* it harms when the flux or the angle is too large, and not too small */
    double share;
} Cause;

enum {
    MOST_CAUSES = 5
};

typedef struct VariedTest {
    size_t failed_count, uncovered_count;
    Statistics values;
    Cause causes[MOST_CAUSES]; /* the largest first */
    size_t cause_count;
} VariedTest;

typedef struct SourceOut {
    size_t source;
    Verdict verdict;
    bool has_failed[MAX_TESTS];
    double least_margin;
} SourceOut;

typedef struct Variation {
    LabBeam *beam; /* not owned */
    RuleSet rules; /* with the tests that are left out, which the findings lack */
    bool auto_aim;
    Tolerances tolerances;
    size_t run_count;
    int seed;
    bool tries_each_out;

    Findings *nominal;                    /* the check of the beam as it is */
    size_t passed_count, uncovered_count; /* of the runs; the others fail */
    VariedTest tests[MAX_TESTS];
    SourceOut *sources_out; /* one for each lit source */
    size_t source_out_count;
} Variation;

/* Fills in the results after `nominal`, from the fields before it. */
bool variation_run(Variation *variation, lid_error *error);
void variation_free(Variation *variation);

bool tolerances_vary(Tolerances tolerances);

typedef struct Interval {
    double low, high;
} Interval;

/* In which the true share of passing lamps lies, with a confidence of 95 %. */
Interval variation_pass_interval(const Variation *variation);

/* The judged test with the least margin, or NULL if none has a reading. */
const TrialTest *trial_tightest_test(const Trial *trial, const RuleSet *rules);

#endif
