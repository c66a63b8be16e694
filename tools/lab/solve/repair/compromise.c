/* If the demands conflict, the least sum of squared misses would leave many tests failing a little.
 * It is more use to pass as many as possible. So the test that misses most is given up, until the
 * rest can pass. If those cannot all have the margin, they do share what is missing: a test that is
 * left with no margin at all, so that another has it in full, helps nobody. */
#include "tools/lab/solve/repair/compromise.h"

#include <math.h>

/* Softnesses. A miss is a share of its limit. A firm one is set against the distance as it is, and
 * a yielding one against the distance of doubling the beam: so a failure by 3 %, or a margin that
 * is short by a tenth, is worth as large a change as that. */
#define FIRM 1e-7
#define YIELDING_LIMIT 1e-3
#define YIELDING_MARGIN 1e-2
#define LEAST_DOUBLING 1e-7 /* for a start that is dark */
#define CONFLICT_MISS 3e-4  /* a firm demand misses by far less, unless it cannot be met */

typedef struct Bargain {
    LeastChange *problem;
    Demands *demands;
    Promise *promises;
    double *change;
    bool strives;
    double doubling; /* the distance from the start to twice the start */
} Bargain;

static bool is_promised(const Bargain *bargain, DemandOrigin origin)
{
    Promise promise = bargain->promises[origin.test];
    return promise == (origin.goal == GOAL_MARGIN ? PROMISE_MARGIN : PROMISE_LIMIT);
}

static double yielding_softness(const Bargain *bargain, DemandOrigin origin)
{
    Promise promise = bargain->promises[origin.test];
    if (origin.goal == GOAL_LIMIT) {
        return promise == PROMISE_NOTHING && bargain->strives ? YIELDING_LIMIT : INFINITY;
    }
    return promise == PROMISE_LIMIT ? YIELDING_MARGIN : INFINITY;
}

static bool solve(const Bargain *bargain, bool seeks_more)
{
    Demands *demands = bargain->demands;
    for (size_t i = 0; i < demands->list.count; i++) {
        DemandOrigin origin = demands->origins.items[i];
        double otherwise =
            seeks_more ? yielding_softness(bargain, origin) / bargain->doubling : INFINITY;
        demands->list.items[i].softness = is_promised(bargain, origin) ? FIRM : otherwise;
    }
    return least_change_solve(bargain->problem, demands->list.items, demands->list.count,
                              bargain->change);
}

/* Of the tests with that promise, the one that misses it most; MAX_TESTS if all keep it. */
static size_t worst_broken(const Bargain *bargain, Promise promise)
{
    const Demands *demands = bargain->demands;
    size_t worst = MAX_TESTS;
    double worst_miss = CONFLICT_MISS;
    for (size_t i = 0; i < demands->list.count; i++) {
        DemandOrigin origin = demands->origins.items[i];
        if (bargain->promises[origin.test] == promise && is_promised(bargain, origin)) {
            double miss = demand_miss(&demands->list.items[i], bargain->change,
                                      bargain->problem->distance->size);
            worst = miss > worst_miss ? origin.test : worst;
            worst_miss = fmax(miss, worst_miss);
        }
    }
    return worst;
}

static void replace_promises(Promise *promises, Promise old, Promise new)
{
    for (size_t i = 0; i < MAX_TESTS; i++) {
        promises[i] = promises[i] == old ? new : promises[i];
    }
}

static bool give_up_until_the_rest_pass(const Bargain *bargain)
{
    replace_promises(bargain->promises, PROMISE_MARGIN, PROMISE_LIMIT);
    while (solve(bargain, false)) {
        size_t test = worst_broken(bargain, PROMISE_LIMIT);
        if (test == MAX_TESTS) {
            return true;
        }
        bargain->promises[test] = PROMISE_NOTHING;
    }
    return false;
}

/* A test may have been given up for a conflict with another that was given up later. */
static bool take_back_what_can_pass(const Bargain *bargain)
{
    for (size_t i = 0; i < MAX_TESTS; i++) {
        if (bargain->promises[i] == PROMISE_NOTHING) {
            bargain->promises[i] = PROMISE_LIMIT;
            if (!solve(bargain, false)) {
                return false;
            }
            bool is_kept = worst_broken(bargain, PROMISE_LIMIT) == MAX_TESTS;
            bargain->promises[i] = is_kept ? PROMISE_LIMIT : PROMISE_NOTHING;
        }
    }
    return true;
}

bool compromise_find(LeastChange *problem, Demands *demands, bool strives, Promise *promises,
                     double *change)
{
    double doubling = fmax(cholesky_form(problem->distance, problem->start), LEAST_DOUBLING);
    const Bargain bargain = {problem, demands, promises, change, strives, doubling};
    for (size_t i = 0; i < MAX_TESTS; i++) {
        promises[i] = PROMISE_MARGIN;
    }
    if (!solve(&bargain, false)) {
        return false;
    }
    if (worst_broken(&bargain, PROMISE_MARGIN) == MAX_TESTS) {
        return true;
    }
    if (!give_up_until_the_rest_pass(&bargain) || !take_back_what_can_pass(&bargain)) {
        return false;
    }
    replace_promises(promises, PROMISE_LIMIT, PROMISE_MARGIN);
    if (!solve(&bargain, false)) {
        return false;
    }
    if (worst_broken(&bargain, PROMISE_MARGIN) < MAX_TESTS) {
        replace_promises(promises, PROMISE_MARGIN, PROMISE_LIMIT);
    }
    return solve(&bargain, true);
}
