/* A repair goes from trial to trial:
 *
 * 1. The tests become linear demands on the levels, as they are near the last trial (demands.c).
 * 2. The least change from the start that meets them is found (compromise.c, likeness.c).
 * 3. That becomes weights as a file holds them, and the check judges their beam.
 *
 * It ends when the change has settled. Only what the check said of a trial decides which is best,
 * so nothing that the first two steps assume can make a failing beam pass. */
#include "tools/lab/solve/repair/repair.h"

#include "base/maths.h"
#include "tools/lab/assess/judge.h"
#include "tools/lab/solve/repair/compromise.h"
#include "tools/lab/solve/repair/likeness.h"

#include <string.h>

enum {
    MOST_TRIALS = 30,
    FULL_STRIDE_TRIALS = 3, /* the first steps turn back because new places are watched */
    /* Pushing for a test that is out of reach can bend the beam so far that the cut-off jumps from
     * trial to trial. After so many, that stops, and the other tests come first. */
    MOST_STRIVING_TRIALS = 12,
    PATIENT_TRIALS = 16,
    MOST_FRUITLESS_TRIALS = 8
};

/* Each test aims this far beyond its goal at first, so that rounding does not undo it. */
#define LEAST_RESERVE 1e-3
#define LEAST_STRIDE 0.1
#define SETTLED_SHARE 0.02 /* a step of the levels that is this small, beside the whole change */
/* Some tens of seconds. It counts work and not time, so that results are reproducible. */
#define MOST_WORK 6e10

/* How good a trial is. The earlier fields matter more. */
typedef struct Score {
    int failing, short_of_margin; /* counts of tests */
    double shortfall;             /* of their margins, summed */
    double distance;
} Score;

typedef struct Search {
    const RepairJob *job;
    SourceGroups groups;
    Cholesky distance;
    LeastChange problem;
    WatchList watched;
    double reserves[MAX_TESTS];
    Promise promises[MAX_TESTS];
    /* The last trial. */
    LabBeam *beam;
    CheckResult check;
    double *planned; /* the change of the levels that was solved for */
    double *reached; /* and the change that the rounded weights give */
    double *earlier; /* the plan before */
    double *step;    /* from that to the newest plan, before it was shortened */
    double stride;   /* the share of a step that is taken */
} Search;

bool test_has_margin(const TestResult *result, double margin)
{
    return result->verdict == VERDICT_PASS && result->allowed.margin >= margin - MARGIN_ROUNDING;
}

static Score score_of(const RepairJob *job, const CheckResult *check)
{
    Score score = {0};
    for (size_t i = 0; i < job->rules->test_count; i++) {
        const TestResult *result = &check->tests[i];
        if (!job->rules->tests[i].is_left_out && !test_has_margin(result, job->margin)) {
            score.failing += result->verdict != VERDICT_PASS;
            score.short_of_margin++;
            score.shortfall += fmax(job->margin - result->allowed.margin, 0);
        }
    }
    return score;
}

/* A gain of less than a thousandth in the margins is not worth a larger change. */
static bool is_better(Score a, Score b)
{
    if (a.failing != b.failing) {
        return a.failing < b.failing;
    }
    if (a.short_of_margin != b.short_of_margin) {
        return a.short_of_margin < b.short_of_margin;
    }
    return fabs(a.shortfall - b.shortfall) > 1e-3 ? a.shortfall < b.shortfall
                                                  : a.distance < 0.99 * b.distance;
}

static bool check_trial(const RepairJob *job, LabBeam *beam, CheckResult *check, lid_error *error)
{
    return beam_table(beam, error) &&
           check_beam(&beam->table, job->rules, job->auto_aim, check, error);
}

static bool plan_change(Search *search, const Distribution *last, bool strives, lid_error *error)
{
    const RepairJob *job = search->job;
    Trial trial = {job->rules, &search->groups, job->auto_aim,
                   last,       &search->check,  search->reached};
    Demands demands = {0};
    bool ok =
        trial_prepare(&trial, error) && watch_list_update(&search->watched, &trial, job->margin);
    for (size_t i = 0; ok && i < job->rules->test_count; i++) {
        double reserve = search->reserves[i];
        ok = job->rules->tests[i].is_left_out ||
             (demands_add(&demands, &trial, &search->watched, (DemandOrigin){i, GOAL_LIMIT},
                          reserve) &&
              demands_add(&demands, &trial, &search->watched, (DemandOrigin){i, GOAL_MARGIN},
                          job->margin + reserve));
    }
    memcpy(search->earlier, search->planned, search->groups.count * sizeof(double));
    ok = ok &&
         compromise_find(&search->problem, &demands, strives, search->promises, search->planned);
    demands_free(&demands);
    trial_free(&trial);
    return ok || lid_fail_memory(error);
}

/* Where the demands are far from linear, the plans swing to and fro. So the stride shrinks when a
 * step turns back, and grows while the steps keep their way. Gives whether the plans have settled.
 */
static bool shorten_step(Search *search, bool is_early)
{
    size_t count = search->groups.count;
    double agreement = 0;
    for (size_t i = 0; i < count; i++) {
        double step = search->planned[i] - search->earlier[i];
        agreement += step * search->step[i];
        search->step[i] = step;
    }
    bool is_settled = dot_product(search->step, search->step, count) <=
                      square(SETTLED_SHARE) * dot_product(search->planned, search->planned, count);
    search->stride =
        CLAMP(search->stride * (agreement < 0 && !is_early ? 0.5 : 1.5), LEAST_STRIDE, 1);
    if (!is_settled) {
        add_multiple(search->planned, search->stride - 1, search->step, count);
    }
    return is_settled;
}

/* A plan that misses its promise, though it has settled or has had long enough to, was undone by
 * something that the demands do not see, such as the steps of --bits. The test then aims further.
 * Gives whether all promises were kept. */
static bool review_promises(Search *search, bool is_due)
{
    const RepairJob *job = search->job;
    bool are_kept = true;
    for (size_t i = 0; i < job->rules->test_count; i++) {
        double promised = search->promises[i] == PROMISE_MARGIN ? job->margin : 0;
        double miss = promised - search->check.tests[i].allowed.margin;
        if (!job->rules->tests[i].is_left_out && search->promises[i] != PROMISE_NOTHING &&
            miss > MARGIN_ROUNDING) {
            are_kept = false;
            search->reserves[i] += is_due ? fmin(miss, 0.1) + search->reserves[i] / 2 : 0;
        }
    }
    return are_kept;
}

/* --set only chose the start, so the label must no longer tell of it. --off still holds. */
static void take_weights(LabBeam *beam, const LabBeam *from)
{
    size_t count = beam->lamp->sources.count;
    for (size_t i = 0; beam->changes.weights && i < count; i++) {
        beam->changes.weights[i] = beam_source_is_off(beam, i) ? 0 : NAN;
    }
    memcpy(beam_edit_weights(beam, "solved weights"), from->weights, count * sizeof(float));
}

static bool run_trials(Search *search, Repair *repair, lid_error *error)
{
    const RepairJob *job = search->job;
    Score best = score_of(job, &repair->before);
    const Distribution *last = &job->start->table;
    int fruitless = 0;
    bool is_done = false;
    while (!is_done && repair->trial_count < MOST_TRIALS && search->problem.work < MOST_WORK) {
        if (!plan_change(search, last, repair->trial_count < MOST_STRIVING_TRIALS, error)) {
            return false;
        }
        bool is_settled = shorten_step(search, repair->trial_count < FULL_STRIDE_TRIALS);
        source_groups_command(&search->groups, job->start, search->planned, search->beam,
                              search->reached);
        if (!check_trial(job, search->beam, &search->check, error)) {
            return false;
        }
        last = &search->beam->table;
        repair->trial_count++;

        Score score = score_of(job, &search->check);
        score.distance = cholesky_form(&search->distance, search->reached);
        fruitless++;
        if (is_better(score, best)) {
            best = score;
            fruitless = 0;
            take_weights(repair->beam, search->beam);
        }
        bool is_due = is_settled || repair->trial_count > PATIENT_TRIALS;
        is_done = (review_promises(search, is_due) && is_settled) ||
                  (fruitless >= MOST_FRUITLESS_TRIALS && best.short_of_margin == 0);
    }
    repair->is_cut_short = !is_done;
    return true;
}

static bool search_weights(const RepairJob *job, Repair *repair, lid_error *error)
{
    Search search = {job, .beam = beam_copy(job->start, error), .check = repair->before,
                     .stride = 1};
    for (size_t i = 0; i < MAX_TESTS; i++) {
        search.reserves[i] = LEAST_RESERVE;
    }
    bool ok = search.beam && source_groups_create(&search.groups, job->start, error) &&
              likeness_factor(&search.distance, &search.groups, &job->start->table, error);
    size_t count = search.groups.count;
    double *changes = ok ? calloc(4 * count + 1, sizeof *changes) : NULL;
    ok = ok && (changes || lid_fail_memory(error));
    if (ok) {
        search.problem = (LeastChange){&search.distance, search.groups.start_levels};
        search.planned = changes;
        search.reached = changes + count;
        search.earlier = changes + 2 * count;
        search.step = changes + 3 * count;
        repair->group_count = count;
        repair->live_source_count = search.groups.live_source_count;
        ok = run_trials(&search, repair, error);
    }
    free(changes);
    free(search.watched.items);
    least_change_free(&search.problem);
    cholesky_free(&search.distance);
    source_groups_free(&search.groups);
    beam_destroy(search.beam);
    return ok;
}

bool repair_run(const RepairJob *job, Repair *repair, lid_error *error)
{
    *repair = (Repair){.beam = beam_copy(job->start, error)};
    if (!repair->beam || !check_trial(job, job->start, &repair->before, error)) {
        return false;
    }
    return score_of(job, &repair->before).short_of_margin == 0 ||
           search_weights(job, repair, error);
}
