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
#include "tools/lab/assess/worst_place.h"

#include "base/maths.h"
#include "photometry/bounds.h"

#define LINE_STEP_DEG 0.02 /* a choice: a fifth of the 0.1° step that a cut-off is scanned with */
#define ZONE_STEP_DEG 0.05 /* a choice: a fifth of the built-in sets' point tolerance */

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

double judge_reading_at(const Judge *judge, Angles at)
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
        double near_cd = judge_reading_at(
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

void test_result_take(TestResult *result, double value, double nominal, Angles at)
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

void search_point(const Judge *judge, TestResult *result, Angles at)
{
    double cd = judge_reading_at(judge, at);
    double margin = margin_of(result, cd);
    bool may_move =
        judge->tolerance_use == TOLERANCE_EVERYWHERE ? !isnan(margin) : margin < -MARGIN_ROUNDING;
    bool needs_tolerance =
        judge->rules->point_tolerance_deg > 0 && may_move && !(margin >= result->margin);
    test_result_take(result, needs_tolerance ? best_reading_near(judge, result, at, cd) : cd, cd,
                     at);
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
        search_point(judge, result, along(line, (h.deg[i] - start.h_deg) / across_deg));
    }
    for (size_t i = 0; up_deg != 0 && i < v.count; i++) {
        search_point(judge, result, along(line, (v.deg[i] - start.v_deg) / up_deg));
    }
}

/* On a horizontal or vertical line, the extremes lie where it crosses the grid lines. A slanted
 * line is sampled in small steps. The ends of all stretches come first, since the worst of them
 * rules most stretches out. */
void search_line(const Judge *judge, TestResult *result, Angles from, Angles to)
{
    double length_deg = hypot(to.h_deg - from.h_deg, to.v_deg - from.v_deg);
    Line line = {from, to, 1 + (int)(length_deg / LINE_STEP_DEG)};
    for (int first = 0; first < line.steps + STRETCH; first += STRETCH) {
        search_point(judge, result, line_sample(line, MIN(first, line.steps)));
    }
    for (int first = 0; first < line.steps; first += STRETCH) {
        int last = MIN(first + STRETCH, line.steps);
        Window box = window_union(window_at(in_scan(judge, line_sample(line, first))),
                                  window_at(in_scan(judge, line_sample(line, last))));
        if (may_matter(judge, result, box)) {
            for (int step = first + 1; step < last; step++) {
                search_point(judge, result, line_sample(line, step));
            }
            visit_crossings(judge, result, line, box);
        }
    }
}

bool polygon_holds(const Angles *corners, size_t count, Angles at)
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
        if (margin_of(result, judge_reading_at(judge, at)) < result->margin - MARGIN_ROUNDING) {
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
                search_point(judge, result, at);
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
                search_point(judge, result, at);
            }
        }
    }
}

Window judge_box_in_scan(const Judge *judge, const Angles *points, size_t count)
{
    Window box = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < count; i++) {
        box = window_union(box, window_at(in_scan(judge, points[i])));
    }
    return box;
}

/* A bilinear table has its extremes on a zone's outline or at a node inside it. */
void search_zone(const Judge *judge, TestResult *result, const Angles *corners, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        search_line(judge, result, corners[i], corners[(i + 1) % count]);
    }
    Zone zone = {corners, count, judge_box_in_scan(judge, corners, count)};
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
