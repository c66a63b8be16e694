/* Judges a beam by a rule set. */
#ifndef LID_CHECK_H
#define LID_CHECK_H

#include "formats/base/parallel.h"
#include "formats/rules/rules.h"
#include "tools/lab/assess/cut_off.h"

/* From best to worst. */
typedef enum Verdict {
    VERDICT_PASS,
    VERDICT_NOT_COVERED,
    VERDICT_FAIL
} Verdict;

/* What a regulation allows a beam that misses a limit. */
typedef enum Allowance {
    ALLOWANCE_NONE,
    ALLOWANCE_TOLERANCE, /* each point moves on its own */
    ALLOWANCE_SHIFT      /* the whole beam moves */
} Allowance;

typedef struct TestReading {
    double value;
    double margin;
    Angles at;
} TestReading;

/* A test's worst place when every allowance is used in full, whether it is needed or not. */
typedef struct AllowedReading {
    double value;
    double min, max; /* a limit that follows another test's reading changes with the shift */
    double margin;
    Angles at;
} AllowedReading;

/* NaN means absent: no limit, or nothing measured. */
typedef struct TestResult {
    Verdict verdict;
    double value; /* at the worst place, after the tolerance where it was needed */
    double min, max;
    double margin; /* how far inside the nearer limit, as a share of it; negative outside */
    Angles at;
    TestReading nominal;    /* the worst before the tolerance, which may lie at another place */
    TestReading strict;     /* the worst with neither tolerance nor shift */
    AllowedReading allowed; /* at the check's best_shift; reports lead with this */
    Allowance allowance;    /* which allowance improved a failing reading, wholly or in part */
    const char *remark;     /* or NULL */
} TestResult;

typedef struct CheckResult {
    Verdict verdict;
    TestResult tests[MAX_TESTS];
    CutOff cut_off;           /* as measured */
    CutOff beside_cut_off[2]; /* to its left and right, if the set judges straightness */
    Angles aim;               /* the job's misaim, or the move that puts the cut-off in place */
    Angles shift;             /* and how much further, at the least, to reach these verdicts */
    Angles best_shift;        /* the shift with the same verdicts and the best margins */
} CheckResult;

const char *verdict_name(Verdict verdict);

/* "with tolerance" or "with shift" if the test needed an allowance, and otherwise
 * result->remark. */
const char *test_remark(const TestResult *result);

bool test_passes_by_allowance(const TestResult *result);

/* Compares by verdict, then by whether an allowance was needed, then by margin. */
bool test_is_worse(const TestResult *result, const TestResult *other);

/* For a table whose values are worked out only where they are read. A check calls `fill` before it
 * reads in a window of the table. */
typedef struct LazyTable {
    void (*fill)(void *context, Window window);
    Peak (*find_peak)(void *context);
    void *context;
} LazyTable;

typedef struct CheckJob {
    const Distribution *beam;
    const RuleSet *rules;
    bool auto_aim;
    Workers workers; /* told of the progress */
    /* If `beam` is the distribution_mean of two lamps: their own tables, which tell how finely the
     * cut-off was measured. */
    const Distribution *halves[2];
    Angles misaim;         /* how far the beam is moved before the check begins */
    const LazyTable *lazy; /* NULL if `beam` has all its values */
} CheckJob;

bool check_run(const CheckJob *job, CheckResult *result, lid_error *error);

/* The same for one lamp, with no word of progress. */
bool check_beam(const Distribution *beam, const RuleSet *rules, bool auto_aim, CheckResult *result,
                lid_error *error);

/* The test with the least allowed margin, or NULL if none has a reading. */
const TestResult *check_tightest_test(const CheckResult *check, const RuleSet *rules);

#endif
