/* The problem: a rule sets limits at points, along lines and over zones of a continuous beam, and
 * we must find the worst place of each test in a table of samples.
 *
 * The table is bilinear, so its extremes lie on its nodes, or where a line crosses its grid lines.
 * Those places are visited, and lines are also sampled in small steps. The steps are:
 *
 * 1. With automatic aim, the beam is moved up or down to put its cut-off where the rule wants it.
 *
 * 2. Each test keeps its worst reading. A reading that fails is replaced by the best one within the
 * rule's point tolerance. A place that was not measured makes the test "not covered".
 *
 * 3. With automatic aim, a beam that has not passed is judged again at every shift that the rule
 * allows, in small steps, and the best outcome stands. */
#include "tools/lab/assess/check.h"

#include "base/maths.h"
#include "photometry/footprint.h"

#define LINE_STEP_DEG 0.02 /* a choice: a fifth of the 0.1° step that a cut-off is scanned with */
/* A choice: it divides the built-in sets' shifts of 0.25°, 0.5° and 0.75°. */
#define SHIFT_STEP_DEG 0.05
#define ZONE_STEP_DEG 0.05 /* a choice: a fifth of the built-in sets' point tolerance */
/* Relative slack of about one float32 digit, so that a reading equal to its limit passes. */
#define ROUNDING 1e-7

typedef struct Judge {
    const Distribution *beam;
    const RuleSet *rules;
    Axis h, v; /* the grid lines, on which the bilinear beam has its extremes */
    Window window;
    Peak peak;
    Angles moved; /* how far the beam has been moved */
} Judge;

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

static double margin_of(const TestResult *result, double value)
{
    double above_min = (value - result->min) / fmax(result->min, 1e-9);
    double below_max = (result->max - value) / fmax(result->max, 1e-9);
    return fmin(above_min, below_max); /* fmin ignores a NaN */
}

/* NaN where the scan does not reach. */
static double reading_at(const Judge *judge, Angles at)
{
    Angles in_scan = {at.h_deg - judge->moved.h_deg, at.v_deg - judge->moved.v_deg};
    return distribution_covers(judge->beam, in_scan) ? distribution_cd(judge->beam, in_scan) : NAN;
}

/* The best reading within the point tolerance. If one reading is below the limits and another
 * above, the continuous beam meets them somewhere in between. */
static double best_reading_near(const Judge *judge, const TestResult *result, Angles at, double cd)
{
    enum {
        RINGS = 3,
        SPOKES = 24 /* samples every 15° around the point; a choice */
    };
    double low_cd = cd;
    double high_cd = cd;
    for (int i = 0; i < RINGS * SPOKES; i++) {
        double radius_deg = judge->rules->point_tolerance_deg * (1 + i % RINGS) / RINGS;
        int spoke = i / RINGS;
        double turn = 2 * PI * spoke / SPOKES;
        double near_cd = reading_at(
            judge, (Angles){at.h_deg + radius_deg * cos(turn), at.v_deg + radius_deg * sin(turn)});
        low_cd = fmin(low_cd, near_cd);
        high_cd = fmax(high_cd, near_cd);
    }
    double middle_cd = (result->min + result->max) / 2;
    return cd < result->min ? fmin(high_cd, middle_cd) : fmax(low_cd, middle_cd);
}

static void take_reading(TestResult *result, double value, double nominal, Angles at)
{
    double margin = margin_of(result, value);
    if (isnan(value)) {
        result->verdict = VERDICT_NOT_COVERED;
    } else if (isnan(result->value) || margin < result->margin) {
        result->value = value;
        result->margin = margin;
        result->at = at;
    }
    double nominal_margin = margin_of(result, nominal);
    if (!isnan(nominal) &&
        (isnan(result->nominal.value) || nominal_margin < result->nominal.margin)) {
        result->nominal = (TestReading){nominal, nominal_margin, at};
    }
}

static void visit_point(const Judge *judge, TestResult *result, Angles at)
{
    double cd = reading_at(judge, at);
    double margin = margin_of(result, cd);
    bool needs_tolerance =
        judge->rules->point_tolerance_deg > 0 && margin < -ROUNDING && !(margin >= result->margin);
    take_reading(result, needs_tolerance ? best_reading_near(judge, result, at, cd) : cd, cd, at);
}

/* On a horizontal or vertical line, the extremes lie where it crosses the grid lines. A slanted
 * line is sampled in small steps. */
static void visit_line(const Judge *judge, TestResult *result, Angles from, Angles to)
{
    double length_deg = hypot(to.h_deg - from.h_deg, to.v_deg - from.v_deg);
    int steps = 1 + (int)(length_deg / LINE_STEP_DEG);
    for (int i = 0; i <= steps; i++) {
        double share = (double)i / steps;
        visit_point(judge, result,
                    (Angles){mix(from.h_deg, to.h_deg, share), mix(from.v_deg, to.v_deg, share)});
    }
    for (int is_v = 0; is_v < 2; is_v++) {
        double start = is_v ? from.v_deg - judge->moved.v_deg : from.h_deg - judge->moved.h_deg;
        double span = is_v ? to.v_deg - from.v_deg : to.h_deg - from.h_deg;
        size_t offset = 0;
        Axis crossed = axis_between(is_v ? judge->v : judge->h, fmin(start, start + span),
                                    fmax(start, start + span), &offset);
        for (size_t i = 0; span != 0 && i < crossed.count; i++) {
            double share = (crossed.deg[i] - start) / span;
            visit_point(
                judge, result,
                (Angles){mix(from.h_deg, to.h_deg, share), mix(from.v_deg, to.v_deg, share)});
        }
    }
}

static bool polygon_holds(const Angles *corners, size_t count, Angles at)
{
    bool inside = false;
    for (size_t i = 0; i < count; i++) {
        Angles a = corners[i];
        Angles b = corners[(i + 1) % count];
        if ((a.v_deg > at.v_deg) != (b.v_deg > at.v_deg)) {
            inside ^= at.h_deg < mix(a.h_deg, b.h_deg, (at.v_deg - a.v_deg) / (b.v_deg - a.v_deg));
        }
    }
    return inside;
}

/* Every node of a dark patch may pass, because the point tolerance finds light beside it, while a
 * place between the nodes is too far from any light. This looks for such a place. */
static void search_between_nodes(const Judge *judge, TestResult *result, const Angles *corners,
                                 size_t count, Window box)
{
    int columns = (int)((box.right_deg - box.left_deg) / ZONE_STEP_DEG);
    int rows = (int)((box.top_deg - box.bottom_deg) / ZONE_STEP_DEG);
    for (int y = 1; y <= rows && result->margin >= -ROUNDING; y++) {
        for (int x = 1; x <= columns; x++) {
            Angles at = {box.left_deg + x * ZONE_STEP_DEG + judge->moved.h_deg,
                         box.bottom_deg + y * ZONE_STEP_DEG + judge->moved.v_deg};
            if (polygon_holds(corners, count, at)) {
                visit_point(judge, result, at);
            }
        }
    }
}

/* A bilinear table has its extremes on a zone's outline or at a node inside it. */
static void visit_zone(const Judge *judge, TestResult *result, const Angles *corners, size_t count)
{
    Window box = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        visit_line(judge, result, corners[i], corners[(i + 1) % count]);
        double h_deg = corners[i].h_deg - judge->moved.h_deg;
        double v_deg = corners[i].v_deg - judge->moved.v_deg;
        box = window_union(box, (Window){h_deg, h_deg, v_deg, v_deg});
    }
    size_t offset = 0;
    Axis h = axis_between(judge->h, box.left_deg, box.right_deg, &offset);
    Axis v = axis_between(judge->v, box.bottom_deg, box.top_deg, &offset);
    for (size_t y = 0; y < v.count; y++) {
        for (size_t x = 0; x < h.count; x++) {
            Angles at = {h.deg[x] + judge->moved.h_deg, v.deg[y] + judge->moved.v_deg};
            if (polygon_holds(corners, count, at)) {
                visit_point(judge, result, at);
            }
        }
    }
    if (result->nominal.margin < -ROUNDING) {
        search_between_nodes(judge, result, corners, count, box);
    }
}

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
        if (!is_open(test->points[i]) && isnan(reading_at(judge, test->points[i]))) {
            return false;
        }
    }
    return has_open_end && !isnan(result->value) &&
           (test->kind == TEST_LINE || test->kind == TEST_ZONE);
}

static void visit_places(const Judge *judge, const RuleTest *test, TestResult *result)
{
    Verdict of_limits = result->verdict;
    Window window = judge->window;
    Angles points[MAX_TEST_POINTS];
    double sum_cd = 0;
    for (size_t i = 0; i < test->point_count; i++) {
        points[i].h_deg =
            close_open_end(test->points[i].h_deg, window.left_deg + judge->moved.h_deg,
                           window.right_deg + judge->moved.h_deg, result);
        points[i].v_deg =
            close_open_end(test->points[i].v_deg, window.bottom_deg + judge->moved.v_deg,
                           window.top_deg + judge->moved.v_deg, result);
        sum_cd += reading_at(judge, points[i]);
        if (test->kind == TEST_POINT) {
            visit_point(judge, result, points[i]);
        } else if (test->kind == TEST_LINE && i > 0) {
            visit_line(judge, result, points[i - 1], points[i]);
        }
    }
    if (test->kind == TEST_SUM) {
        take_reading(result, sum_cd, sum_cd, test->points[test->point_count / 2]);
    } else if (test->kind == TEST_ZONE) {
        visit_zone(judge, result, points, test->point_count);
    }
    if (covers_open_test(judge, test, result)) {
        result->verdict = of_limits;
    }
}

static void read_sharpness(const Judge *judge, CutOff cut_off, TestResult *result)
{
    Angles at = {judge->rules->cut_off.h_deg, cut_off.v_deg + judge->moved.v_deg};
    bool is_scanned = cut_off.step_deg > 0 && !isnan(reading_at(judge, judge->rules->cut_off));
    bool is_fine = cut_off_is_fine(cut_off);
    result->remark = is_scanned && !is_fine ? "needs steps of 0.1° or finer" : NULL;
    double value = is_scanned && is_fine ? cut_off.sharpness : NAN;
    take_reading(result, value, value, at);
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

static void judge_all(const Judge *judge, CheckResult *check)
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
            take_reading(result, judge->peak.cd, judge->peak.cd, at);
        } else if (test->kind == TEST_SHARPNESS) {
            read_sharpness(judge, check->cut_off, result);
        } else {
            visit_places(judge, test, result);
        }
        /* A failure in the measured part is a failure, even if the rest was not measured. */
        result->verdict = result->margin < -ROUNDING ? VERDICT_FAIL : result->verdict;
        result->strict = result->nominal;
        if (result->nominal.margin < -ROUNDING && result->margin > result->nominal.margin) {
            result->allowance = ALLOWANCE_TOLERANCE;
        }
        if (!test->is_left_out) {
            check->verdict = MAX(check->verdict, result->verdict);
        }
    }
}

/* Ranks the outcome of a shift; lower is better. Fewer failures count first, then fewer tests that
 * are not covered, then smaller misses, and last a smaller shift. */
static double shift_penalty(const CheckResult *check, const RuleSet *rules)
{
    double sum = 1e-6 * hypot(check->shift.h_deg, check->shift.v_deg);
    for (size_t i = 0; i < rules->test_count; i++) {
        if (rules->tests[i].is_left_out) {
            continue;
        }
        const TestResult *result = &check->tests[i];
        sum += result->verdict == VERDICT_FAIL ? 1e5 + fmin(-result->margin, 1) : 0;
        sum += result->verdict == VERDICT_NOT_COVERED ? 1e3 : 0;
    }
    return sum;
}

static void search_shift(Judge *judge, CheckResult *best)
{
    const RuleSet *rules = judge->rules;
    Window allowed = rules->shift;
    CheckResult trial = *best;
    for (long y = lround(ceil(allowed.bottom_deg / SHIFT_STEP_DEG - 1e-6));
         (double)y * SHIFT_STEP_DEG <= allowed.top_deg + 1e-9; y++) {
        for (long x = lround(ceil(allowed.left_deg / SHIFT_STEP_DEG - 1e-6));
             (double)x * SHIFT_STEP_DEG <= allowed.right_deg + 1e-9; x++) {
            trial.shift = (Angles){(double)x * SHIFT_STEP_DEG, (double)y * SHIFT_STEP_DEG};
            judge->moved = (Angles){trial.shift.h_deg, trial.aim.v_deg + trial.shift.v_deg};
            judge_all(judge, &trial);
            if (shift_penalty(&trial, rules) < shift_penalty(best, rules)) {
                *best = trial;
            }
        }
    }
}

static void mark_what_the_shift_saved(CheckResult *shifted, const CheckResult *unshifted,
                                      size_t test_count)
{
    for (size_t i = 0; i < test_count; i++) {
        TestResult *result = &shifted->tests[i];
        result->strict = unshifted->tests[i].strict;
        bool missed = result->strict.margin < -ROUNDING;
        bool is_saved =
            result->verdict != VERDICT_FAIL &&
            (unshifted->tests[i].verdict == VERDICT_FAIL || result->allowance == ALLOWANCE_NONE);
        if (missed && is_saved) {
            result->allowance = ALLOWANCE_SHIFT;
        }
    }
}

bool check_mean(const Distribution *beam, const Distribution *left, const Distribution *right,
                const RuleSet *rules, bool auto_aim, CheckResult *result, lid_error *error)
{
    UprightNodes nodes;
    if (!upright_nodes_find(&nodes, beam)) {
        upright_nodes_free(&nodes);
        return lid_fail_memory(error);
    }
    Judge judge = {
        beam, rules, nodes.h, nodes.v, distribution_window(beam), distribution_peak(beam)};
    *result = (CheckResult){0};
    if (rules->has_cut_off) {
        result->cut_off = cut_off_find(beam, judge.v, rules->cut_off.h_deg, rules->detector_deg);
    }
    CutOff *cut_off = &result->cut_off;
    if (cut_off->step_deg > 0) {
        Angles at = {rules->cut_off.h_deg, cut_off->v_deg};
        cut_off->step_deg = fmax(cut_off->step_deg, distribution_measured_v_step_deg(left, at));
        cut_off->step_deg = fmax(cut_off->step_deg, distribution_measured_v_step_deg(right, at));
    }
    if (auto_aim && result->cut_off.found) {
        result->aim.v_deg = rules->cut_off.v_deg - result->cut_off.v_deg;
        judge.moved = result->aim;
    }
    judge_all(&judge, result);
    if (auto_aim && result->verdict != VERDICT_PASS) {
        CheckResult unshifted = *result;
        search_shift(&judge, result);
        mark_what_the_shift_saved(result, &unshifted, rules->test_count);
    }
    upright_nodes_free(&nodes);
    return true;
}

bool check_beam(const Distribution *beam, const RuleSet *rules, bool auto_aim, CheckResult *result,
                lid_error *error)
{
    return check_mean(beam, beam, beam, rules, auto_aim, result, error);
}
