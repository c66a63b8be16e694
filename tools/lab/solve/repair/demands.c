/* A reading in candela is linear in the levels, and so is a limit that is a multiple of one. The
 * rest is fixed as the trial has it, and found again for the next: where the peak is, which spot
 * the point tolerance picks, the shift, and which row of the cut-off is the sharpest. The heights
 * of the cut-off are followed by their slopes. */
#include "tools/lab/solve/repair/demands.h"

#include "base/maths.h"

/* One limit of one test, while its demands are added. */
typedef struct Wish {
    Demands *demands;
    const Trial *trial;
    DemandOrigin origin;
    LimitSide side;
    double limit;
    double factor; /* the reading that gives the wanted margin, as a multiple of the limit */
    const Angles *limit_at; /* where the test that sets the limit is read; NULL as in the trial */
} Wish;

static double *new_slopes(const Wish *wish)
{
    return calloc(wish->trial->groups->count + 1, sizeof(double));
}

/* Of the reading before any tolerance. */
static void add_nominal_slopes(const Trial *trial, size_t number, double factor, double *slopes)
{
    const RuleTest *test = &trial->rules->tests[number];
    if (test->kind == TEST_PEAK) {
        trial_add_scan_slopes(trial, trial->peak.at, factor, slopes);
    } else if (test->kind == TEST_SUM) {
        for (size_t i = 0; i < test->point_count; i++) {
            trial_add_slopes(trial, test->points[i], factor, slopes);
        }
    } else if (!test_is_of_cut_off(test)) {
        trial_add_slopes(trial, trial->check->tests[number].nominal.at, factor, slopes);
    }
}

/* Takes the slopes of a reading that is `value` in the trial. */
static bool add_demand(const Wish *wish, double value, double *slopes)
{
    const Trial *trial = wish->trial;
    const RuleTest *test = &trial->rules->tests[wish->origin.test];
    Limit limit = rule_limit(trial->rules, wish->origin.test, wish->side);
    size_t count = trial->groups->count;
    if (!slopes || !LIST_RESERVE(wish->demands->list, 1) ||
        !LIST_PUSH(wish->demands->origins, wish->origin)) {
        free(slopes);
        return false;
    }
    if (wish->limit_at) {
        trial_add_slopes(trial, *wish->limit_at, -wish->factor * limit.value, slopes);
    } else if (limit.relative_to >= 0) {
        add_nominal_slopes(trial, (size_t)limit.relative_to, -wish->factor * limit.value, slopes);
    }
    /* A limit of nearly nothing has no useful shares. */
    double scale = wish->side / fmax(wish->limit, test_is_of_cut_off(test) ? 1e-3 : 0.1);
    for (size_t i = 0; i < count; i++) {
        slopes[i] *= scale;
    }
    double least =
        scale * (wish->factor * wish->limit - value) + dot_product(slopes, trial->change, count);
    wish->demands->list.items[wish->demands->list.count++] = (Demand){slopes, least};
    return true;
}

static bool demand_at_place(const Wish *wish, const WatchedPlace *place)
{
    Angles at = watched_spot(place, wish->trial);
    double cd = trial_cd(wish->trial, at);
    if (isnan(cd)) {
        return true;
    }
    double *slopes = new_slopes(wish);
    if (slopes) {
        trial_add_slopes(wish->trial, at, 1, slopes);
    }
    return add_demand(wish, cd, slopes);
}

static bool demand_of_reading(const Wish *wish)
{
    const Trial *trial = wish->trial;
    double *slopes = new_slopes(wish);
    if (slopes) {
        add_nominal_slopes(trial, wish->origin.test, 1, slopes);
    }
    return add_demand(wish, trial->check->tests[wish->origin.test].allowed.value, slopes);
}

static bool demand_at_worst_place(const Wish *wish)
{
    size_t test = wish->origin.test;
    TestKind kind = wish->trial->rules->tests[test].kind;
    WatchedPlace worst = {test, wish->side, wish->trial->check->tests[test].allowed.at};
    return kind == TEST_SUM || kind == TEST_PEAK ? demand_of_reading(wish)
                                                 : demand_at_place(wish, &worst);
}

static bool demand_with_limit_at(Wish wish, const Angles *at)
{
    double multiple = rule_limit(wish.trial->rules, wish.origin.test, wish.side).value;
    wish.limit = multiple * trial_cd(wish.trial, *at);
    wish.limit_at = at;
    return isnan(wish.limit) || demand_at_worst_place(&wish);
}

static bool demand_at_watched_places(const Wish *wish, const WatchList *watched)
{
    bool ok = true;
    for (size_t i = 0; ok && i < watched->count; i++) {
        const WatchedPlace *place = &watched->items[i];
        if (place->test == wish->origin.test && place->side == wish->side) {
            ok = place->sets_limit ? demand_with_limit_at(*wish, &place->at)
                                   : demand_at_place(wish, place);
        }
    }
    return ok;
}

/* G = log10 (below / above) has the wanted value where below = 10^wanted × above, and that is
 * linear. The demand is scaled to read as G near that value. */
static bool demand_of_fall(const Wish *wish, GradientPoint point)
{
    const Trial *trial = wish->trial;
    double dark_cd = 1e-6 * trial->peak.cd + 1e-9;
    Angles below = {trial->rules->cut_off.h_deg, point.v_deg};
    Angles above = {below.h_deg, point.v_deg + CUT_OFF_STEP_DEG};
    double wanted = wish->factor * wish->limit;
    double ratio = pow(10, point.g - wanted);
    double scale = 1 / (log(10) * fmax(ratio, 1));
    double *slopes = new_slopes(wish);
    if (slopes) {
        trial_add_scan_slopes(trial, below,
                              scale * ratio / fmax(distribution_cd(trial->beam, below), dark_cd),
                              slopes);
        trial_add_scan_slopes(trial, above,
                              -scale / fmax(distribution_cd(trial->beam, above), dark_cd), slopes);
    }
    return add_demand(wish, wanted + scale * (ratio - 1), slopes);
}

/* Every steep row must keep below the maximum, and the steepest must reach the minimum. */
static bool demand_sharpness(const Wish *wish)
{
    const Trial *trial = wish->trial;
    const RuleSet *rules = trial->rules;
    Gradient gradient;
    bool ok =
        gradient_measure(&gradient, trial->beam, rules->cut_off.h_deg, rules->detector_deg, NULL);
    double sharpness = gradient.cut_off.sharpness;
    const GradientPoint *steepest = NULL;
    for (size_t i = 0; ok && i < gradient.count; i++) {
        const GradientPoint *point = &gradient.points[i];
        if (point->g > sharpness) {
            continue; /* noise, which the check passes over */
        }
        steepest = !steepest || point->g > steepest->g ? point : steepest;
        if (wish->side == SIDE_MAX && point->g > 0.25 * wish->limit) {
            ok = demand_of_fall(wish, *point);
        }
    }
    ok = ok && (wish->side == SIDE_MAX || !steepest || demand_of_fall(wish, *steepest));
    free(gradient.points);
    return ok;
}

static double rise_deg(const Trial *trial, CutOffScanPlace from, CutOffScanPlace to)
{
    return trial_cut_off(trial, to)->v_deg - trial_cut_off(trial, from)->v_deg;
}

static bool demand_of_rise(const Wish *wish, CutOffScanPlace from, CutOffScanPlace to)
{
    const Trial *trial = wish->trial;
    double *slopes = new_slopes(wish);
    if (slopes) {
        add_multiple(slopes, 1, trial->rise_slopes[to], trial->groups->count);
        add_multiple(slopes, -1, trial->rise_slopes[from], trial->groups->count);
    }
    return add_demand(wish, rise_deg(trial, from, to), slopes);
}

static void add_gradient_slopes(const Trial *trial, Angles below, double factor, double *slopes)
{
    double dark_cd = 1e-4 * trial->peak.cd + 1e-9;
    Angles above = {below.h_deg, below.v_deg + CUT_OFF_STEP_DEG};
    double below_cd = fmax(distribution_cd(trial->beam, below), dark_cd);
    double above_cd = fmax(distribution_cd(trial->beam, above), dark_cd);
    trial_add_scan_slopes(trial, below, factor / (log(10) * below_cd), slopes);
    trial_add_scan_slopes(trial, above, -factor / (log(10) * above_cd), slopes);
}

/* The rival must stay a little less steep than the edge. The demand is scaled to read as the
 * test's maximum where it is just so. */
static bool demand_of_rival(const Wish *wish, double h_deg, GradientPoint edge, GradientPoint rival)
{
    const double lead = 1.05;
    double scale = wish->limit / rival.g;
    double *slopes = new_slopes(wish);
    if (slopes) {
        add_gradient_slopes(wish->trial, (Angles){h_deg, rival.v_deg}, scale * lead, slopes);
        add_gradient_slopes(wish->trial, (Angles){h_deg, edge.v_deg}, -scale, slopes);
    }
    return add_demand(wish, wish->factor * wish->limit + scale * (lead * rival.g - edge.g), slopes);
}

static bool is_edge(const Gradient *gradient, size_t i)
{
    const GradientPoint *points = gradient->points;
    return i > 0 && i + 1 < gradient->count && points[i].g > 0 && points[i].g >= points[i - 1].g &&
           points[i].g > points[i + 1].g;
}

static double distance_deg(GradientPoint point, double v_deg)
{
    return fabs(point.v_deg + CUT_OFF_STEP_DEG / 2 - v_deg);
}

/* A scan with two edges has its cut-off at the steeper, and no slope tells of the jump to the
 * other. So where a scan has an edge in line with the rest, that edge must be the steepest.
 * `has_jumped` is set if it is not so now. */
static bool demand_steepest_in_line(const Wish *wish, CutOffScanPlace place, bool *has_jumped)
{
    const Trial *trial = wish->trial;
    double left_deg = trial_cut_off(trial, SCAN_LEFT)->v_deg;
    double right_deg = trial_cut_off(trial, SCAN_RIGHT)->v_deg;
    double median_deg = CLAMP(trial_cut_off(trial, SCAN_MIDDLE)->v_deg, fmin(left_deg, right_deg),
                              fmax(left_deg, right_deg));
    double reach_deg = wish->limit + CUT_OFF_STEP_DEG / 2;
    double h_deg = trial_scan_h_deg(trial, place);
    Gradient gradient;
    bool ok = gradient_measure(&gradient, trial->beam, h_deg, 0, NULL);
    GradientPoint edge = {.g = 0};
    for (size_t i = 0; ok && gradient.cut_off.doubt != CUT_OFF_NOISY && i < gradient.count; i++) {
        GradientPoint point = gradient.points[i];
        if (is_edge(&gradient, i) && distance_deg(point, median_deg) <= reach_deg &&
            point.g > edge.g) {
            edge = point;
        }
    }
    for (size_t i = 0; ok && edge.g > 0 && i < gradient.count; i++) {
        GradientPoint point = gradient.points[i];
        if (is_edge(&gradient, i) && distance_deg(point, median_deg) > reach_deg &&
            point.g > edge.g / 2) {
            *has_jumped |= point.g > edge.g;
            ok = demand_of_rival(wish, h_deg, edge, point);
        }
    }
    free(gradient.points);
    return ok;
}

/* Both kinds read the largest rise from one scan to another. For the inclination, one of the two
 * is the middle one. */
static bool demand_straightness(const Wish *wish, TestKind kind)
{
    double largest_deg = wish->trial->check->tests[wish->origin.test].value;
    const double rounding_deg = 0.001;
    bool has_jumped[SCAN_PLACE_COUNT] = {0};
    bool ok = true;
    for (CutOffScanPlace place = 0; wish->side == SIDE_MAX && place < SCAN_PLACE_COUNT; place++) {
        ok = ok && demand_steepest_in_line(wish, place, &has_jumped[place]);
    }
    for (CutOffScanPlace from = 0; from < SCAN_PLACE_COUNT; from++) {
        for (CutOffScanPlace to = 0; ok && to < SCAN_PLACE_COUNT; to++) {
            bool counts = from != to && !has_jumped[from] && !has_jumped[to] &&
                          (kind == TEST_STRAIGHTNESS || from == SCAN_MIDDLE || to == SCAN_MIDDLE);
            if (counts && wish->side == SIDE_MAX) {
                ok = demand_of_rise(wish, from, to);
            } else if (counts && rise_deg(wish->trial, from, to) > largest_deg - rounding_deg) {
                return demand_of_rise(wish, from, to);
            }
        }
    }
    return ok;
}

static bool demand_limit(const Wish *wish, const WatchList *watched)
{
    const RuleTest *test = &wish->trial->rules->tests[wish->origin.test];
    switch (test->kind) {
    case TEST_POINT:
    case TEST_SUM:
    case TEST_PEAK:
        return demand_at_worst_place(wish) && demand_at_watched_places(wish, watched);
    case TEST_LINE:
    case TEST_ZONE:
        return demand_at_watched_places(wish, watched);
    case TEST_SHARPNESS:
        return demand_sharpness(wish);
    case TEST_STRAIGHTNESS:
    case TEST_INCLINATION:
        return demand_straightness(wish, test->kind);
    }
    return true;
}

bool demands_add(Demands *demands, const Trial *trial, const WatchList *watched,
                 DemandOrigin origin, double margin)
{
    static const LimitSide sides[] = {SIDE_MIN, SIDE_MAX};
    bool is_read = !isnan(trial->check->tests[origin.test].allowed.margin);
    bool ok = true;
    for (size_t i = 0; ok && is_read && i < COUNT_OF(sides); i++) {
        double limit = trial_limit(trial, origin.test, sides[i]);
        Wish wish = {demands, trial, origin, sides[i], limit, 1 + sides[i] * margin};
        ok = isnan(limit) || demand_limit(&wish, watched);
    }
    return ok;
}

void demands_free(Demands *demands)
{
    for (size_t i = 0; i < demands->list.count; i++) {
        demand_free(&demands->list.items[i]);
    }
    free(demands->list.items);
    free(demands->origins.items);
    *demands = (Demands){0};
}
