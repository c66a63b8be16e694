#include "tools/lab/assess/judge.h"

#include "base/maths.h"

#define COARSE_REMARK "needs steps of 0.1° or finer"

static double close_open_end(double angle_deg, double low_deg, double high_deg, TestResult *result)
{
    if (!isinf(angle_deg)) {
        return angle_deg;
    }
    result->remark = "to the scan's edge";
    return angle_deg < 0 ? low_deg : high_deg;
}

static bool is_open(Angles point)
{
    return isinf(point.h_deg) || isinf(point.v_deg);
}

/* A line or zone may run to infinity. It is then judged as far as the scan's bounding box. A turned
 * scan does not fill that box, so such a test counts as covered if its finite points were
 * measured. */
static bool covers_open_test(const Judge *judge, const RuleTest *test, const TestResult *result)
{
    bool has_open_end = false;
    for (size_t i = 0; i < test->point_count; i++) {
        has_open_end |= is_open(test->points[i]);
        if (!is_open(test->points[i]) && isnan(judge_reading_at(judge, test->points[i]))) {
            return false;
        }
    }
    return has_open_end && !isnan(result->value) &&
           (test->kind == TEST_LINE || test->kind == TEST_ZONE);
}

static void visit_if_measured(const Judge *judge, TestResult *result, Angles at)
{
    if (!isnan(judge_reading_at(judge, at))) {
        search_point(judge, result, at);
    }
}

/* A spot on the outline stays with the rules when the beam moves, and one inside a zone with the
 * beam. `corners` are the test's points, with their open ends closed. */
static void visit_weak_spots(const Judge *judge, const RuleTest *test, const Angles *corners,
                             TestResult *result)
{
    for (size_t i = 0; i < test->point_count; i++) {
        search_point(judge, result, corners[i]);
    }
    const WeakSpot *spots = judge->only_at->of_test[test - judge->rules->tests];
    for (size_t i = 0; i < MIN(judge->only_at->count, MOST_WEAK_SPOTS); i++) {
        Angles with_beam = {spots[i].in_scan.h_deg + judge->moved.h_deg,
                            spots[i].in_scan.v_deg + judge->moved.v_deg};
        if (isnan(with_beam.h_deg)) {
            continue;
        }
        visit_if_measured(judge, result, spots[i].in_rules);
        if (test->kind == TEST_ZONE && polygon_holds(corners, test->point_count, with_beam)) {
            visit_if_measured(judge, result, with_beam);
        }
    }
}

/* Whether another test's limit is a multiple of this one's reading, which must then be exact. */
static bool sets_a_limit(const RuleSet *rules, const RuleTest *test)
{
    ptrdiff_t number = test - rules->tests;
    for (const RuleTest *later = test + 1; later < rules->tests + rules->test_count; later++) {
        if (later->min.relative_to == number || later->max.relative_to == number) {
            return true;
        }
    }
    return false;
}

static void fill_around(const Judge *judge, const Angles *points, size_t count)
{
    if (judge->lazy) {
        double reach_deg = judge->rules->point_tolerance_deg;
        Window box = judge_box_in_scan(judge, points, count);
        judge->lazy->fill(judge->lazy->context, window_widened(box, reach_deg, reach_deg));
    }
}

static void visit_sum(const Judge *judge, const RuleTest *test, const Angles *points,
                      TestResult *result)
{
    double sum_cd = 0;
    for (size_t i = 0; i < test->point_count; i++) {
        sum_cd += judge_reading_at(judge, points[i]);
    }
    test_result_take(result, sum_cd, sum_cd, test->points[test->point_count / 2]);
}

static void visit_places(const Judge *judge, const RuleTest *test, TestResult *result)
{
    Verdict of_limits = result->verdict;
    Window window = judge->window;
    Angles points[MAX_TEST_POINTS] = {0};
    for (size_t i = 0; i < test->point_count; i++) {
        points[i].h_deg =
            close_open_end(test->points[i].h_deg, window.left_deg + judge->moved.h_deg,
                           window.right_deg + judge->moved.h_deg, result);
        points[i].v_deg =
            close_open_end(test->points[i].v_deg, window.bottom_deg + judge->moved.v_deg,
                           window.top_deg + judge->moved.v_deg, result);
    }
    fill_around(judge, points, test->point_count);
    if (test->kind == TEST_SUM) {
        visit_sum(judge, test, points, result);
    } else if (test->kind == TEST_POINT) {
        search_point(judge, result, points[0]);
    } else if (judge->only_at && !sets_a_limit(judge->rules, test)) {
        visit_weak_spots(judge, test, points, result);
    } else if (test->kind == TEST_ZONE) {
        search_zone(judge, result, points, test->point_count);
    } else {
        for (size_t i = 1; i < test->point_count; i++) {
            search_line(judge, result, points[i - 1], points[i]);
        }
    }
    if (covers_open_test(judge, test, result)) {
        result->verdict = of_limits;
    }
}

/* NaN, with a remark, unless all three scans have a cut-off in fine steps. */
static double straightness_deg(const CheckResult *check, TestKind kind, TestResult *result)
{
    double rise_deg = 0;
    double drop_deg = 0;
    for (size_t i = 0; i < COUNT_OF(check->beside_cut_off); i++) {
        CutOff beside = check->beside_cut_off[i];
        if (!check->cut_off.found || !beside.found || !cut_off_is_fine(beside)) {
            result->remark =
                beside.found && check->cut_off.found ? COARSE_REMARK : "needs a cut-off over ±1°";
            return NAN;
        }
        rise_deg = fmax(rise_deg, beside.v_deg - check->cut_off.v_deg);
        drop_deg = fmax(drop_deg, check->cut_off.v_deg - beside.v_deg);
    }
    double value_deg = kind == TEST_STRAIGHTNESS ? rise_deg + drop_deg : fmax(rise_deg, drop_deg);
    return round(value_deg * 1000) / 1000; /* finer than any goniometer */
}

static void read_cut_off(const Judge *judge, const CheckResult *check, TestKind kind,
                         TestResult *result)
{
    CutOff cut_off = check->cut_off;
    Angles at = {judge->rules->cut_off.h_deg, cut_off.v_deg + judge->moved.v_deg};
    bool is_scanned =
        cut_off.step_deg > 0 && !isnan(judge_reading_at(judge, judge->rules->cut_off));
    double value = NAN;
    if (is_scanned && !cut_off_is_fine(cut_off)) {
        result->remark = COARSE_REMARK;
    } else if (is_scanned) {
        value = kind == TEST_SHARPNESS ? cut_off.sharpness : straightness_deg(check, kind, result);
    }
    test_result_take(result, value, value, at);
}

static double limit_value(Limit limit, const CheckResult *so_far, TestResult *result)
{
    if (!limit.is_set) {
        return NAN;
    }
    double value =
        limit.value * (limit.relative_to < 0 ? 1 : so_far->tests[limit.relative_to].nominal.value);
    result->verdict = isnan(value) ? VERDICT_NOT_COVERED : result->verdict;
    return value;
}

static void judge_tests(const Judge *judge, CheckResult *check)
{
    check->verdict = VERDICT_PASS;
    for (size_t i = 0; i < judge->rules->test_count; i++) {
        const RuleTest *test = &judge->rules->tests[i];
        TestResult *result = &check->tests[i];
        *result = (TestResult){.value = NAN, .margin = NAN, .at = {NAN, NAN}};
        result->nominal = (TestReading){NAN, NAN, {NAN, NAN}};
        result->min = limit_value(test->min, check, result);
        result->max = limit_value(test->max, check, result);
        if (test->kind == TEST_PEAK) {
            Angles at = {judge->peak.at.h_deg + judge->moved.h_deg,
                         judge->peak.at.v_deg + judge->moved.v_deg};
            test_result_take(result, judge->peak.cd, judge->peak.cd, at);
        } else if (test_is_of_cut_off(test)) {
            read_cut_off(judge, check, test->kind, result);
        } else {
            visit_places(judge, test, result);
        }
        /* A failure in the measured part is a failure, even if the rest was not measured. */
        result->verdict = result->margin < -MARGIN_ROUNDING ? VERDICT_FAIL : result->verdict;
        result->strict = result->nominal;
        if (result->nominal.margin < -MARGIN_ROUNDING && result->margin > result->nominal.margin) {
            result->allowance = ALLOWANCE_TOLERANCE;
        }
        if (!test->is_left_out) {
            check->verdict = MAX(check->verdict, result->verdict);
        }
    }
}

void judge_all(Judge judge, CheckResult *check)
{
    judge.moved =
        (Angles){check->aim.h_deg + check->shift.h_deg, check->aim.v_deg + check->shift.v_deg};
    judge_tests(&judge, check);
}
