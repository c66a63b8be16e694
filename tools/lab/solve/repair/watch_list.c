/* The check names one worst place for each test, and that is always watched. Mending one place a
 * trial would take hundreds of trials, so the area that misses is also cut into cells, and the
 * worst place of each cell joins. That only saves time: whether a beam passes is for the check to
 * say. */
#include "tools/lab/solve/repair/watch_list.h"

#include "base/maths.h"

enum {
    CELLS_ACROSS = 16,
    CELLS_UP = 6,
    MOST_IDLE_TRIALS = 4
};

#define OUTLINE_STEP_DEG 0.05
#define SPARE_MARGIN 0.02

typedef struct WeakPlace {
    Angles at;
    double margin;
} WeakPlace;

typedef struct Survey {
    const Trial *trial;
    WatchedPlace sought; /* its test and side */
    double margin;
    Angles corners[MAX_TEST_POINTS];
    size_t corner_count;
    Window box; /* round the places that miss */
    bool has_box;
    WeakPlace worst[CELLS_UP * CELLS_ACROSS];
} Survey;

double trial_limit(const Trial *trial, size_t test, LimitSide side)
{
    const AllowedReading *allowed = &trial->check->tests[test].allowed;
    return side == SIDE_MIN ? allowed->min : allowed->max;
}

Limit rule_limit(const RuleSet *rules, size_t test, LimitSide side)
{
    return side == SIDE_MIN ? rules->tests[test].min : rules->tests[test].max;
}

/* The test that the place belongs to. */
static const RuleTest *area_of(const WatchedPlace *place, const RuleSet *rules)
{
    return place->sets_limit
               ? &rules->tests[rule_limit(rules, place->test, place->side).relative_to]
               : &rules->tests[place->test];
}

/* The spots are those that the check tries: three rings of 24. */
Angles watched_spot(const WatchedPlace *place, const Trial *trial)
{
    enum {
        RINGS = 3,
        SPOKES = 24
    };
    double tolerance_deg = trial->rules->point_tolerance_deg;
    Angles best = place->at;
    if (tolerance_deg == 0 || place->sets_limit ||
        trial->rules->tests[place->test].kind == TEST_PEAK) {
        return best;
    }
    double best_cd = trial_cd(trial, best);
    for (int ring = 1; ring <= RINGS; ring++) {
        double radius_deg = tolerance_deg * ring / RINGS;
        for (int spoke = 0; spoke < SPOKES; spoke++) {
            double turn = 2 * PI * spoke / SPOKES;
            Angles near = {place->at.h_deg + radius_deg * cos(turn),
                           place->at.v_deg + radius_deg * sin(turn)};
            double cd = trial_cd(trial, near);
            if (place->side * (cd - best_cd) > 0) {
                best = near;
                best_cd = cd;
            }
        }
    }
    return best;
}

static double margin_at(const Trial *trial, const WatchedPlace *place, Angles at)
{
    double limit = trial_limit(trial, place->test, place->side);
    double value = trial_cd(trial, at);
    if (place->sets_limit) {
        limit = rule_limit(trial->rules, place->test, place->side).value * value;
        value = trial->check->tests[place->test].allowed.value;
    }
    return place->side * (value - limit) / fmax(limit, 1e-9);
}

static size_t cell_along(double deg, double low_deg, double high_deg, size_t count)
{
    double cell = (double)count * (deg - low_deg) / (high_deg - low_deg + SAME_ANGLE_DEG);
    return (size_t)CLAMP(cell, 0, (double)count - 1);
}

static void visit(Survey *survey, Angles at)
{
    double margin = margin_at(survey->trial, &survey->sought, at);
    Window box = survey->box;
    if (!(margin < survey->margin)) {
        return;
    }
    if (!survey->has_box) {
        survey->box = window_union(box, (Window){at.h_deg, at.h_deg, at.v_deg, at.v_deg});
        return;
    }
    size_t column = cell_along(at.h_deg, box.left_deg, box.right_deg, CELLS_ACROSS);
    size_t row = cell_along(at.v_deg, box.bottom_deg, box.top_deg, CELLS_UP);
    WeakPlace *worst = &survey->worst[row * CELLS_ACROSS + column];
    if (margin < worst->margin) {
        *worst = (WeakPlace){at, margin};
    }
}

static void visit_line(Survey *survey, Angles from, Angles to)
{
    int steps = 1 + (int)(hypot(to.h_deg - from.h_deg, to.v_deg - from.v_deg) / OUTLINE_STEP_DEG);
    for (int i = 0; i <= steps; i++) {
        double share = (double)i / steps;
        visit(survey, (Angles){mix(from.h_deg, to.h_deg, share), mix(from.v_deg, to.v_deg, share)});
    }
}

/* Along a row of the table, the outline is crossed at these H, from the left. */
static size_t find_crossings(const Survey *survey, double v_deg, double *h_deg)
{
    size_t count = 0;
    for (size_t i = 0; i < survey->corner_count; i++) {
        Angles a = survey->corners[i];
        Angles b = survey->corners[(i + 1) % survey->corner_count];
        if ((a.v_deg > v_deg) != (b.v_deg > v_deg)) {
            h_deg[count++] = mix(a.h_deg, b.h_deg, (v_deg - a.v_deg) / (b.v_deg - a.v_deg));
        }
    }
    qsort(h_deg, count, sizeof *h_deg, compare_doubles);
    return count;
}

static void visit_nodes_inside(Survey *survey)
{
    const UprightNodes *nodes = &survey->trial->nodes;
    Angles moved = trial_moved(survey->trial);
    for (size_t y = 0; y < nodes->v.count; y++) {
        double v_deg = nodes->v.deg[y] + moved.v_deg;
        double crossings_deg[MAX_TEST_POINTS];
        size_t count = find_crossings(survey, v_deg, crossings_deg);
        for (size_t i = 0; i + 1 < count; i += 2) {
            size_t offset = 0;
            Axis inside = axis_between(nodes->h, crossings_deg[i] - moved.h_deg,
                                       crossings_deg[i + 1] - moved.h_deg, &offset);
            for (size_t x = 0; x < inside.count; x++) {
                visit(survey, (Angles){inside.deg[x] + moved.h_deg, v_deg});
            }
        }
    }
}

static double close_open_end(double deg, double low_deg, double high_deg)
{
    return isinf(deg) ? CLAMP(deg, low_deg, high_deg) : deg;
}

/* A limit on the peak is one on a zone that holds the whole scan. */
static void find_corners(Survey *survey, const RuleTest *test)
{
    static const Angles everywhere[] = {
        {-INFINITY, -INFINITY}, {INFINITY, -INFINITY}, {INFINITY, INFINITY}, {-INFINITY, INFINITY}};
    const Angles *points = test->kind == TEST_PEAK ? everywhere : test->points;
    survey->corner_count = test->kind == TEST_PEAK ? COUNT_OF(everywhere) : test->point_count;
    Window scan = distribution_window(survey->trial->beam);
    Angles moved = trial_moved(survey->trial);
    for (size_t i = 0; i < survey->corner_count; i++) {
        double h_deg = close_open_end(points[i].h_deg, scan.left_deg + moved.h_deg,
                                      scan.right_deg + moved.h_deg);
        double v_deg = close_open_end(points[i].v_deg, scan.bottom_deg + moved.v_deg,
                                      scan.top_deg + moved.v_deg);
        survey->corners[i] = (Angles){h_deg, v_deg};
    }
}

static bool watch(WatchList *list, WatchedPlace place)
{
    for (size_t i = 0; i < list->count; i++) {
        const WatchedPlace *old = &list->items[i];
        if (old->test == place.test && old->side == place.side &&
            old->sets_limit == place.sets_limit &&
            hypot(old->at.h_deg - place.at.h_deg, old->at.v_deg - place.at.v_deg) < 1e-6) {
            return true;
        }
    }
    return LIST_PUSH(*list, place);
}

static void visit_area(Survey *survey, const RuleTest *test)
{
    size_t count = survey->corner_count;
    for (size_t i = 0; i < count - (test->kind == TEST_LINE); i++) {
        visit_line(survey, survey->corners[i], survey->corners[(i + 1) % count]);
    }
    if (test->kind != TEST_LINE) {
        visit_nodes_inside(survey);
    }
}

/* A first visit finds the box round the misses, and a second the worst in each cell of that box. */
static bool watch_weak_places(WatchList *list, const Trial *trial, WatchedPlace sought,
                              double margin)
{
    const RuleTest *test = area_of(&sought, trial->rules);
    Survey survey = {trial, sought, margin, .box = WINDOW_OF_NOTHING};
    for (size_t i = 0; i < COUNT_OF(survey.worst); i++) {
        survey.worst[i].margin = margin;
    }
    find_corners(&survey, test);
    visit_area(&survey, test);
    survey.has_box = true;
    visit_area(&survey, test);
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(survey.worst); i++) {
        sought.at = survey.worst[i].at;
        ok = survey.worst[i].margin >= margin || watch(list, sought);
    }
    return ok;
}

static void drop_idle_places(WatchList *list, const Trial *trial, double margin)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        WatchedPlace place = list->items[i];
        bool is_tight =
            margin_at(trial, &place, watched_spot(&place, trial)) < margin + SPARE_MARGIN;
        place.idle_trials = is_tight ? 0 : place.idle_trials + 1;
        if (place.idle_trials <= MOST_IDLE_TRIALS) {
            list->items[kept++] = place;
        }
    }
    list->count = kept;
}

static bool has_many_places(const RuleTest *test, LimitSide side)
{
    return test->kind == TEST_LINE || test->kind == TEST_ZONE ||
           (test->kind == TEST_PEAK && side == SIDE_MAX);
}

/* Whether the limit follows a reading that is the highest of many places, for a minimum, or the
 * lowest, for a maximum. Each of those places then sets a limit that must hold. */
static bool follows_many_places(const RuleSet *rules, size_t test, LimitSide side)
{
    Limit limit = rule_limit(rules, test, side);
    if (limit.relative_to < 0) {
        return false;
    }
    size_t leader = (size_t)limit.relative_to;
    return has_many_places(&rules->tests[leader], -side) &&
           (rules->tests[leader].kind == TEST_PEAK || !rule_limit(rules, leader, side).is_set);
}

static bool watch_limit(WatchList *list, const Trial *trial, size_t test, LimitSide side,
                        double margin)
{
    const AllowedReading *worst = &trial->check->tests[test].allowed;
    if (isnan(worst->margin) || isnan(trial_limit(trial, test, side))) {
        return true;
    }
    bool is_missed = worst->margin < margin;
    WatchedPlace own = {test, side, worst->at};
    WatchedPlace leading = {test, side, .sets_limit = true};
    bool ok = !has_many_places(&trial->rules->tests[test], side) ||
              (watch(list, own) && (!is_missed || watch_weak_places(list, trial, own, margin)));
    return ok && (!is_missed || !follows_many_places(trial->rules, test, side) ||
                  watch_weak_places(list, trial, leading, margin));
}

bool watch_list_update(WatchList *list, const Trial *trial, double margin)
{
    drop_idle_places(list, trial, margin);
    bool ok = true;
    for (size_t i = 0; ok && i < trial->rules->test_count; i++) {
        ok = trial->rules->tests[i].is_left_out || (watch_limit(list, trial, i, SIDE_MIN, margin) &&
                                                    watch_limit(list, trial, i, SIDE_MAX, margin));
    }
    return ok;
}
