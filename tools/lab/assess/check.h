/* Judges a beam by a rule set. */
#ifndef LID_CHECK_H
#define LID_CHECK_H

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

/* NaN means absent: no limit, or nothing measured. */
typedef struct TestResult {
    Verdict verdict;
    double value; /* at the worst place, after the regulation's tolerance */
    double min, max;
    double margin; /* how far inside the nearer limit, as a share of it; negative outside */
    Angles at;
    TestReading nominal; /* the worst before the tolerance, which may lie at another place */
    TestReading strict;  /* the worst with neither tolerance nor shift */
    Allowance allowance; /* which allowance improved a failing reading, wholly or in part */
    const char *remark;  /* or NULL */
} TestResult;

typedef struct CheckResult {
    Verdict verdict;
    TestResult tests[MAX_TESTS];
    CutOff cut_off; /* as measured */
    Angles aim;     /* how far the beam was moved to put its cut-off in place */
    Angles shift;   /* and how much further, within what the rule allows */
} CheckResult;

const char *verdict_name(Verdict verdict);

/* "with tolerance" or "with shift" if the test needed an allowance, and otherwise
 * result->remark. */
const char *test_remark(const TestResult *result);

bool test_passes_by_allowance(const TestResult *result);

/* Compares by verdict, then by whether an allowance was needed, then by margin. */
bool test_is_worse(const TestResult *result, const TestResult *other);

bool check_beam(const Distribution *beam, const RuleSet *rules, bool auto_aim, CheckResult *result,
                lid_error *error);

/* Judges `beam`, which is the distribution_mean of two lamps. The lamps' own tables tell how finely
 * the cut-off was measured. */
bool check_mean(const Distribution *beam, const Distribution *left, const Distribution *right,
                const RuleSet *rules, bool auto_aim, CheckResult *result, lid_error *error);

#endif
