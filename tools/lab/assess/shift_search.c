/* The problem: there are up to 81 × 81 shifts, and a zone may have a million nodes.
 *
 * So each shift is first judged only at the places that were worst at earlier shifts. The true
 * outcome can only be worse than that, and most shifts are out of the running already. A coarse
 * round comes first, so that a good shift is known early. */
#include "tools/lab/assess/shift_search.h"

#include "base/maths.h"

/* A choice: it divides the built-in sets' shifts of 0.25°, 0.5° and 0.75°. */
#define SHIFT_STEP_DEG 0.05

typedef struct Search {
    Judge judge;
    ShiftGoal goal;
    CheckResult *best;
    CheckResult trial;
    WeakSpots weak_spots;
} Search;

static double shift_size_deg(const CheckResult *check)
{
    return hypot(check->shift.h_deg, check->shift.v_deg);
}

/* The order of SHIFT_FOR_VERDICT, as a number; lower is better. */
static double penalty(const CheckResult *check, const RuleSet *rules)
{
    double sum = 1e-6 * shift_size_deg(check);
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

/* Of two shifts that are alike in all else, the lower one is taken, and then that to the left. */
static bool has_better_verdicts(const Search *search)
{
    double gain =
        penalty(search->best, search->judge.rules) - penalty(&search->trial, search->judge.rules);
    Angles trial = search->trial.shift;
    Angles best = search->best->shift;
    bool comes_first =
        trial.v_deg != best.v_deg ? trial.v_deg < best.v_deg : trial.h_deg < best.h_deg;
    return gain > 0 || (gain == 0 && comes_first);
}

static bool has_better_margins(const Search *search)
{
    const RuleSet *rules = search->judge.rules;
    double trial_margins[MAX_TESTS];
    double best_margins[MAX_TESTS];
    size_t count = 0;
    for (size_t i = 0; i < rules->test_count; i++) {
        const TestResult *trial = &search->trial.tests[i];
        const TestResult *best = &search->best->tests[i];
        if (rules->tests[i].is_left_out) {
            continue;
        }
        if (trial->verdict > best->verdict) {
            return false;
        }
        if (best->verdict != VERDICT_NOT_COVERED) {
            trial_margins[count] = isnan(trial->margin) ? INFINITY : trial->margin;
            best_margins[count++] = best->margin;
        }
    }
    qsort(trial_margins, count, sizeof *trial_margins, compare_doubles);
    qsort(best_margins, count, sizeof *best_margins, compare_doubles);
    for (size_t i = 0; i < count; i++) {
        if (fabs(trial_margins[i] - best_margins[i]) >
            MARGIN_ROUNDING * fmax(1, fabs(best_margins[i]))) {
            return trial_margins[i] > best_margins[i];
        }
    }
    return shift_size_deg(&search->trial) < shift_size_deg(search->best);
}

static bool trial_is_better(const Search *search)
{
    return search->goal == SHIFT_FOR_VERDICT ? has_better_verdicts(search)
                                             : has_better_margins(search);
}

static bool trial_keeps_verdicts(const Search *search)
{
    const RuleSet *rules = search->judge.rules;
    for (size_t i = 0; i < rules->test_count; i++) {
        if (!rules->tests[i].is_left_out &&
            search->trial.tests[i].verdict != search->best->tests[i].verdict) {
            return false;
        }
    }
    return true;
}

static void note_weak_spots(Search *search, const CheckResult *check)
{
    size_t slot = search->weak_spots.count++ % MOST_WEAK_SPOTS;
    for (size_t i = 0; i < search->judge.rules->test_count; i++) {
        Angles at = check->tests[i].at;
        Angles in_scan = {at.h_deg - check->aim.h_deg - check->shift.h_deg,
                          at.v_deg - check->aim.v_deg - check->shift.v_deg};
        search->weak_spots.of_test[i][slot] = (WeakSpot){at, in_scan};
    }
}

static void try_shift(Search *search, Angles shift)
{
    Judge quick = search->judge;
    quick.only_at = &search->weak_spots;
    search->trial.shift = shift;
    judge_all(quick, &search->trial);
    if (!trial_is_better(search)) {
        return;
    }
    judge_all(search->judge, &search->trial);
    note_weak_spots(search, &search->trial);
    if (trial_is_better(search) &&
        (search->goal == SHIFT_FOR_VERDICT || trial_keeps_verdicts(search))) {
        *search->best = search->trial;
    }
}

static long whole_steps(double angle_deg)
{
    return (long)(fabs(angle_deg) / SHIFT_STEP_DEG + 1e-6);
}

bool shift_search(Judge judge, ShiftGoal goal, Workers workers, CheckResult *best)
{
    static const long strides[] = {20, 5, 1}; /* of the rounds, in steps */
    Search *search = malloc(sizeof *search);
    if (!search) {
        return false;
    }
    *search = (Search){judge, goal, best, *best};
    note_weak_spots(search, best);
    Window allowed = judge.rules->shift;
    long left = whole_steps(allowed.left_deg);
    long down = whole_steps(allowed.bottom_deg);
    long columns = left + 1 + whole_steps(allowed.right_deg);
    size_t total = (size_t)(columns * (down + 1 + whole_steps(allowed.top_deg)));
    size_t done = 0;
    for (size_t round = 0; round < COUNT_OF(strides); round++) {
        for (long i = 0; i < (long)total; i++) {
            long x = i % columns - left;
            long y = i / columns - down;
            bool was_tried =
                round > 0 && x % strides[round - 1] == 0 && y % strides[round - 1] == 0;
            if (was_tried || x % strides[round] != 0 || y % strides[round] != 0) {
                continue;
            }
            try_shift(search, (Angles){(double)x * SHIFT_STEP_DEG, (double)y * SHIFT_STEP_DEG});
            if (workers.progress) {
                workers.progress(workers.context, "Shifting", ++done, total);
            }
        }
    }
    free(search);
    return true;
}
