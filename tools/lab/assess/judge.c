/* The problem: a rule sets limits at points, along lines and over zones of a continuous beam, and
 * we must find the worst place of each test in a table of samples.
 *
 * The table is bilinear, so its extremes lie on its nodes, or where a line crosses its grid lines.
 * Those places are visited, and lines are also sampled in small steps. Each test keeps its worst
 * reading. A reading may first be replaced by the best one within the rule's point tolerance. A
 * place that was not measured makes the test "not covered".
 *
 * Most places cannot be the worst. So they are taken in short stretches, and a stretch is passed
 * over if its least and most light are both safer than a reading that the test has already. */
#include "tools/lab/assess/judge.h"

#include "base/maths.h"
#include "photometry/bounds.h"

#define LINE_STEP_DEG 0.02 /* a choice: a fifth of the 0.1° step that a cut-off is scanned with */
#define ZONE_STEP_DEG 0.05 /* a choice: a fifth of the built-in sets' point tolerance */
#define COARSE_REMARK "needs steps of 0.1° or finer"

enum {
    STRETCH = 32 /* samples of a line, or nodes each way in a zone */
};

static double margin_of(const TestResult *result, double value)
{
    double above_min = (value - result->min) / fmax(result->min, 1e-9);
    double below_max = (result->max - value) / fmax(result->max, 1e-9);
    return fmin(above_min, below_max); /* fmin ignores a NaN */
}

static Angles in_scan(const Judge *judge, Angles at)
{
    return (Angles){at.h_deg - judge->moved.h_deg, at.v_deg - judge->moved.v_deg};
}

/* NaN where the scan does not reach. */
static double reading_at(const Judge *judge, Angles at)
{
    at = in_scan(judge, at);
    return distribution_covers(judge->beam, at) ? distribution_cd(judge->beam, at) : NAN;
}

/* Whether visiting a window, in the scan's angles, can change the result. */
static bool may_matter(const Judge *judge, const TestResult *result, Window window)
{
    if (result->verdict != VERDICT_NOT_COVERED &&
        !distribution_covers_window(judge->beam, window)) {
        return true;
    }
    Bounds bounds = distribution_bounds(judge->beam, window);
    if (bounds.low_cd > bounds.high_cd) {
        return false;
    }
    double least = fmin(margin_of(result, bounds.low_cd), margin_of(result, bounds.high_cd));
    return !(least >= result->margin);
}

/* The reading with the largest margin: as far from both limits, each as a share of itself. */
static double safest_cd(const TestResult *result)
{
    if (isnan(result->min) || isnan(result->max)) {
        return isnan(result->max) ? INFINITY : -INFINITY;
    }
    double min_scale = fmax(result->min, 1e-9);
    double max_scale = fmax(result->max, 1e-9);
    return (result->min * max_scale + result->max * min_scale) / (min_scale + max_scale);
}

/* The best reading within the point tolerance. If one reading is below the wanted value and another
 * above, the continuous beam has that value somewhere in between. */
static double best_reading_near(const Judge *judge, const TestResult *result, Angles at, double cd)
{
    enum {
        RINGS = 3,
        SPOKES = 24,     /* samples every 15° around the point; a choice */
        SPOKE_STRIDE = 7 /* takes each spoke once, and reaches every side early */
    };
    bool is_for_verdict = judge->tolerance_use == TOLERANCE_IF_FAILING;
    double middle_cd = (result->min + result->max) / 2;
    double wanted_cd = is_for_verdict && !isnan(middle_cd) ? middle_cd : safest_cd(result);
    double low_cd = cd;
    double high_cd = cd;
    double best_cd = cd;
    for (int i = 0; i < RINGS * SPOKES; i++) {
        int ring = RINGS - i / SPOKES;
        double radius_deg = judge->rules->point_tolerance_deg * ring / RINGS;
        double turn = 2 * PI * (i * SPOKE_STRIDE % SPOKES) / SPOKES;
        double near_cd = reading_at(
            judge, (Angles){at.h_deg + radius_deg * cos(turn), at.v_deg + radius_deg * sin(turn)});
        low_cd = fmin(low_cd, near_cd);
        high_cd = fmax(high_cd, near_cd);
        best_cd = CLAMP(wanted_cd, low_cd, high_cd);
        if (!is_for_verdict && margin_of(result, best_cd) >= result->margin) {
            break; /* this is not the test's worst place */
        }
    }
    return best_cd;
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
    bool may_move =
        judge->tolerance_use == TOLERANCE_EVERYWHERE ? !isnan(margin) : margin < -MARGIN_ROUNDING;
    bool needs_tolerance =
        judge->rules->point_tolerance_deg > 0 && may_move && !(margin >= result->margin);
    take_reading(result, needs_tolerance ? best_reading_near(judge, result, at, cd) : cd, cd, at);
}

/* A line in the rule's angles, sampled at both ends of each of its steps. */
typedef struct Line {
    Angles from, to;
    int steps;
} Line;

static Angles along(Line line, double share)
{
    return (Angles){mix(line.from.h_deg, line.to.h_deg, share),
                    mix(line.from.v_deg, line.to.v_deg, share)};
}

static Angles line_sample(Line line, int step)
{
    return along(line, (double)step / line.steps);
}

/* Where the line crosses the grid lines within a box of the scan's angles. */
static void visit_crossings(const Judge *judge, TestResult *result, Line line, Window box)
{
    Angles start = in_scan(judge, line.from);
    double across_deg = line.to.h_deg - line.from.h_deg;
    double up_deg = line.to.v_deg - line.from.v_deg;
    size_t offset = 0;
    Axis h = axis_between(judge->h, box.left_deg, box.right_deg, &offset);
    Axis v = axis_between(judge->v, box.bottom_deg, box.top_deg, &offset);
    for (size_t i = 0; across_deg != 0 && i < h.count; i++) {
        visit_point(judge, result, along(line, (h.deg[i] - start.h_deg) / across_deg));
    }
    for (size_t i = 0; up_deg != 0 && i < v.count; i++) {
        visit_point(judge, result, along(line, (v.deg[i] - start.v_deg) / up_deg));
    }
}

/* On a horizontal or vertical line, the extremes lie where it crosses the grid lines. A slanted
 * line is sampled in small steps. The ends of all stretches come first, since the worst of them
 * rules most stretches out. */
static void visit_line(const Judge *judge, TestResult *result, Angles from, Angles to)
{
    double length_deg = hypot(to.h_deg - from.h_deg, to.v_deg - from.v_deg);
    Line line = {from, to, 1 + (int)(length_deg / LINE_STEP_DEG)};
    for (int first = 0; first < line.steps + STRETCH; first += STRETCH) {
        visit_point(judge, result, line_sample(line, MIN(first, line.steps)));
    }
    for (int first = 0; first < line.steps; first += STRETCH) {
        int last = MIN(first + STRETCH, line.steps);
        Window box = window_union(window_at(in_scan(judge, line_sample(line, first))),
                                  window_at(in_scan(judge, line_sample(line, last))));
        if (may_matter(judge, result, box)) {
            for (int step = first + 1; step < last; step++) {
                visit_point(judge, result, line_sample(line, step));
            }
            visit_crossings(judge, result, line, box);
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

/* Whether a cell, in the scan's angles, reads worse somewhere than the test does so far. */
static bool cell_may_be_worst(const Judge *judge, const TestResult *result, Window cell)
{
    for (int corner = 0; corner < 4; corner++) {
        Angles at = {(corner % 2 ? cell.right_deg : cell.left_deg) + judge->moved.h_deg,
                     (corner / 2 ? cell.top_deg : cell.bottom_deg) + judge->moved.v_deg};
        if (margin_of(result, reading_at(judge, at)) < result->margin - MARGIN_ROUNDING) {
            return true;
        }
    }
    return false;
}

/* A zone's outline in the rule's angles, and the box round it in the scan's. */
typedef struct Zone {
    const Angles *corners;
    size_t count;
    Window box;
} Zone;

/* Visits the cell's share of a lattice that starts at the corner of the zone's box. */
static void search_cell(const Judge *judge, TestResult *result, Zone zone, Window cell)
{
    Window box = zone.box;
    int first_x = (int)ceil((cell.left_deg - box.left_deg) / ZONE_STEP_DEG);
    int first_y = (int)ceil((cell.bottom_deg - box.bottom_deg) / ZONE_STEP_DEG);
    int last_x = (int)((cell.right_deg - box.left_deg) / ZONE_STEP_DEG);
    int last_y = (int)((cell.top_deg - box.bottom_deg) / ZONE_STEP_DEG);
    for (int y = first_y; y <= last_y; y++) {
        for (int x = first_x; x <= last_x; x++) {
            Angles at = {box.left_deg + x * ZONE_STEP_DEG + judge->moved.h_deg,
                         box.bottom_deg + y * ZONE_STEP_DEG + judge->moved.v_deg};
            if (polygon_holds(zone.corners, zone.count, at)) {
                visit_point(judge, result, at);
            }
        }
    }
}

/* The cells from column `first` to `last` in a row, between the grid lines in the zone's box. The
 * outer ones end where the zone or the scan does. */
static Window cells_of(const Judge *judge, Zone zone, Axis h, Axis v, size_t first, size_t last,
                       size_t row)
{
    Window scan = judge->window;
    return (Window){first > 0 ? h.deg[first - 1] : fmax(zone.box.left_deg, scan.left_deg),
                    last < h.count ? h.deg[last] : fmin(zone.box.right_deg, scan.right_deg),
                    row > 0 ? v.deg[row - 1] : fmax(zone.box.bottom_deg, scan.bottom_deg),
                    row < v.count ? v.deg[row] : fmin(zone.box.top_deg, scan.top_deg)};
}

/* Every node of a dark patch may pass, because the point tolerance finds light beside it, while a
 * place between the nodes is too far from any light. This looks for such a place. `h` and `v` are
 * the grid lines in the zone's box, which cut it into cells. */
static void search_between_nodes(const Judge *judge, TestResult *result, Zone zone, Axis h, Axis v)
{
    for (size_t y = 0; y <= v.count; y++) {
        if (judge->tolerance_use == TOLERANCE_IF_FAILING && result->margin < -MARGIN_ROUNDING) {
            return;
        }
        for (size_t first = 0; first <= h.count; first += STRETCH) {
            size_t last = MIN(first + STRETCH - 1, h.count);
            bool matters = may_matter(judge, result, cells_of(judge, zone, h, v, first, last, y));
            for (size_t x = first; matters && x <= last; x++) {
                Window cell = cells_of(judge, zone, h, v, x, x, y);
                if (cell_may_be_worst(judge, result, cell)) {
                    search_cell(judge, result, zone, cell);
                }
            }
        }
    }
}

static Window window_of(Axis h, Axis v)
{
    return (Window){axis_first_deg(h), axis_last_deg(h), axis_first_deg(v), axis_last_deg(v)};
}

static Axis stretch_of(Axis axis, size_t first)
{
    return (Axis){axis.deg + first, MIN(axis.count - first, (size_t)STRETCH)};
}

static void visit_nodes(const Judge *judge, TestResult *result, Zone zone, Axis h, Axis v)
{
    if (!may_matter(judge, result, window_of(h, v))) {
        return;
    }
    for (size_t y = 0; y < v.count; y++) {
        if (!may_matter(judge, result, window_of(h, (Axis){v.deg + y, 1}))) {
            continue;
        }
        for (size_t x = 0; x < h.count; x++) {
            Angles at = {h.deg[x] + judge->moved.h_deg, v.deg[y] + judge->moved.v_deg};
            if (polygon_holds(zone.corners, zone.count, at)) {
                visit_point(judge, result, at);
            }
        }
    }
}

/* Round some points of the rules, in the scan's angles. */
static Window box_in_scan(const Judge *judge, const Angles *points, size_t count)
{
    Window box = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < count; i++) {
        box = window_union(box, window_at(in_scan(judge, points[i])));
    }
    return box;
}

/* A bilinear table has its extremes on a zone's outline or at a node inside it. */
static void visit_zone(const Judge *judge, TestResult *result, const Angles *corners, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        visit_line(judge, result, corners[i], corners[(i + 1) % count]);
    }
    Zone zone = {corners, count, box_in_scan(judge, corners, count)};
    size_t offset = 0;
    Axis h = axis_between(judge->h, zone.box.left_deg, zone.box.right_deg, &offset);
    Axis v = axis_between(judge->v, zone.box.bottom_deg, zone.box.top_deg, &offset);
    for (size_t y = 0; y < v.count; y += STRETCH) {
        for (size_t x = 0; x < h.count; x += STRETCH) {
            visit_nodes(judge, result, zone, stretch_of(h, x), stretch_of(v, y));
        }
    }
    if (result->nominal.margin < result->margin) { /* so the tolerance was used */
        search_between_nodes(judge, result, zone, h, v);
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

static void visit_if_measured(const Judge *judge, TestResult *result, Angles at)
{
    if (!isnan(reading_at(judge, at))) {
        visit_point(judge, result, at);
    }
}

/* A spot on the outline stays with the rules when the beam moves, and one inside a zone with the
 * beam. `corners` are the test's points, with their open ends closed. */
static void visit_weak_spots(const Judge *judge, const RuleTest *test, const Angles *corners,
                             TestResult *result)
{
    for (size_t i = 0; i < test->point_count; i++) {
        visit_point(judge, result, corners[i]);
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
        Window box = box_in_scan(judge, points, count);
        judge->lazy->fill(judge->lazy->context, window_widened(box, reach_deg, reach_deg));
    }
}

static void visit_sum(const Judge *judge, const RuleTest *test, const Angles *points,
                      TestResult *result)
{
    double sum_cd = 0;
    for (size_t i = 0; i < test->point_count; i++) {
        sum_cd += reading_at(judge, points[i]);
    }
    take_reading(result, sum_cd, sum_cd, test->points[test->point_count / 2]);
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
        visit_point(judge, result, points[0]);
    } else if (judge->only_at && !sets_a_limit(judge->rules, test)) {
        visit_weak_spots(judge, test, points, result);
    } else if (test->kind == TEST_ZONE) {
        visit_zone(judge, result, points, test->point_count);
    } else {
        for (size_t i = 1; i < test->point_count; i++) {
            visit_line(judge, result, points[i - 1], points[i]);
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
    bool is_scanned = cut_off.step_deg > 0 && !isnan(reading_at(judge, judge->rules->cut_off));
    double value = NAN;
    if (is_scanned && !cut_off_is_fine(cut_off)) {
        result->remark = COARSE_REMARK;
    } else if (is_scanned) {
        value = kind == TEST_SHARPNESS ? cut_off.sharpness : straightness_deg(check, kind, result);
    }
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
            take_reading(result, judge->peak.cd, judge->peak.cd, at);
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
