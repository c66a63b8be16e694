/* The steps of a check:
 *
 * 1. With automatic aim, the beam is moved up or down to put its cut-off where the rule wants it.
 *
 * 2. The tests are read, and the point tolerance is used where a place fails. With automatic aim, a
 * beam that has not passed takes the least shift that helps. That gives the verdicts.
 *
 * 3. Such readings may only just pass, though the rules would allow better ones. So the tests are
 * read again, with the tolerance at every place and at the best shift. That gives the margins. */
#include "tools/lab/assess/check.h"

#include "base/maths.h"
#include "photometry/footprint.h"
#include "tools/lab/assess/shift_search.h"

const char *verdict_name(Verdict verdict)
{
    static const char *const names[] = {"pass", "not covered", "fail"};
    return names[verdict];
}

const char *test_remark(const TestResult *result)
{
    const char *const remarks[] = {result->remark, "with tolerance", "with shift"};
    return remarks[result->allowance];
}

bool test_passes_by_allowance(const TestResult *result)
{
    return result->verdict == VERDICT_PASS && result->allowance != ALLOWANCE_NONE;
}

bool test_is_worse(const TestResult *result, const TestResult *other)
{
    if (result->verdict != other->verdict) {
        return result->verdict > other->verdict;
    }
    if (test_passes_by_allowance(result) != test_passes_by_allowance(other)) {
        return test_passes_by_allowance(result);
    }
    return result->margin < other->margin;
}

static void mark_what_the_shift_saved(CheckResult *shifted, const CheckResult *unshifted,
                                      size_t test_count)
{
    for (size_t i = 0; i < test_count; i++) {
        TestResult *result = &shifted->tests[i];
        result->strict = unshifted->tests[i].strict;
        bool missed = result->strict.margin < -MARGIN_ROUNDING;
        bool is_saved =
            result->verdict != VERDICT_FAIL &&
            (unshifted->tests[i].verdict == VERDICT_FAIL || result->allowance == ALLOWANCE_NONE);
        if (missed && is_saved) {
            result->allowance = ALLOWANCE_SHIFT;
        }
    }
}

static CutOff find_cut_off(const CheckJob *job, Axis v, double h_deg, double detector_deg)
{
    if (job->lazy) {
        job->lazy->fill(job->lazy->context, cut_off_window(h_deg, detector_deg));
    }
    CutOff cut_off = cut_off_find(job->beam, v, h_deg, detector_deg);
    for (size_t i = 0; cut_off.step_deg > 0 && i < COUNT_OF(job->halves) && job->halves[i]; i++) {
        Angles at = {h_deg, cut_off.v_deg};
        cut_off.step_deg =
            fmax(cut_off.step_deg, distribution_measured_v_step_deg(job->halves[i], at));
    }
    return cut_off;
}

static bool has_test_of_kind(const RuleSet *rules, TestKind kind)
{
    for (size_t i = 0; i < rules->test_count; i++) {
        if (rules->tests[i].kind == kind) {
            return true;
        }
    }
    return false;
}

static void aim_by_cut_off(const CheckJob *job, Axis v, CheckResult *result)
{
    const RuleSet *rules = job->rules;
    double h_deg = rules->cut_off.h_deg - job->misaim.h_deg;
    result->cut_off = find_cut_off(job, v, h_deg, rules->detector_deg);
    if (has_test_of_kind(rules, TEST_STRAIGHTNESS) || has_test_of_kind(rules, TEST_INCLINATION)) {
        result->beside_cut_off[0] = find_cut_off(job, v, h_deg - CUT_OFF_SIDE_DEG, 0);
        result->beside_cut_off[1] = find_cut_off(job, v, h_deg + CUT_OFF_SIDE_DEG, 0);
    }
    if (job->auto_aim && result->cut_off.found) {
        result->aim.v_deg = rules->cut_off.v_deg - result->cut_off.v_deg;
    }
}

static bool find_verdicts(const CheckJob *job, Judge judge, CheckResult *result)
{
    judge_all(judge, result);
    if (!job->auto_aim || result->verdict == VERDICT_PASS) {
        return true;
    }
    CheckResult unshifted = *result;
    bool ok = shift_search(judge, SHIFT_FOR_VERDICT, job->workers, result);
    mark_what_the_shift_saved(result, &unshifted, job->rules->test_count);
    return ok;
}

static bool find_margins(const CheckJob *job, Judge judge, CheckResult *result)
{
    CheckResult best = *result;
    if (job->rules->point_tolerance_deg > 0) {
        judge.tolerance_use = TOLERANCE_EVERYWHERE;
        judge_all(judge, &best);
    }
    bool ok = !job->auto_aim || shift_search(judge, SHIFT_FOR_MARGINS, job->workers, &best);
    result->best_shift = best.shift;
    for (size_t i = 0; i < job->rules->test_count; i++) {
        const TestResult *read = &best.tests[i];
        result->tests[i].allowed =
            (AllowedReading){read->value, read->min, read->max, read->margin, read->at};
    }
    return ok;
}

bool check_run(const CheckJob *job, CheckResult *result, lid_error *error)
{
    const Distribution *beam = job->beam;
    *result = (CheckResult){.aim = job->misaim};
    UprightNodes nodes;
    bool ok = upright_nodes_find(&nodes, beam);
    if (ok) {
        Judge judge = {
            beam, job->rules, nodes.h, nodes.v, distribution_window(beam), .lazy = job->lazy};
        if (has_test_of_kind(job->rules, TEST_PEAK)) {
            judge.peak =
                job->lazy ? job->lazy->find_peak(job->lazy->context) : distribution_peak(beam);
        }
        if (job->rules->has_cut_off) {
            aim_by_cut_off(job, nodes.v, result);
        }
        ok = find_verdicts(job, judge, result) && find_margins(job, judge, result);
    }
    upright_nodes_free(&nodes);
    return ok || lid_fail_memory(error);
}

bool check_beam(const Distribution *beam, const RuleSet *rules, bool auto_aim, CheckResult *result,
                lid_error *error)
{
    return check_run(&(CheckJob){beam, rules, auto_aim}, result, error);
}

const TestResult *check_tightest_test(const CheckResult *check, const RuleSet *rules)
{
    const TestResult *tightest = NULL;
    for (size_t i = 0; i < rules->test_count; i++) {
        const TestResult *result = &check->tests[i];
        if (!rules->tests[i].is_left_out && !isnan(result->allowed.margin) &&
            (!tightest || result->allowed.margin < tightest->allowed.margin)) {
            tightest = result;
        }
    }
    return tightest;
}
