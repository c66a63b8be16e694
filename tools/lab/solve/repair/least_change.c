/* The problem is a convex quadratic programme. With Q = L Lᵀ and y = Lᵀ change, it asks for the
 * shortest y with z · y >= least, where z = L⁻¹ slopes are a demand's "whitened" slopes.
 *
 * That y is the sum of force × z over the demands that bind, and the forces, none of them negative,
 * solve (Z Zᵀ + softness) force = least. They are found by the active set method of Lawson and
 * Hanson (Solving Least Squares Problems, chapter 23): a missed demand joins those that bind, and
 * one whose force falls to zero leaves. The bounds of the levels are demands like the others. */
#include "tools/lab/solve/repair/least_change.h"

#include "base/maths.h"

#include <string.h>

#define MET_WITHIN 1e-6
/* Every demand is at least this soft, as a share of z · z. It keeps Z Zᵀ from being singular. */
#define ROUNDING_SOFTNESS 1e-13

typedef struct Binding {
    Demand *demand;
    double force;
} Binding;

typedef struct Candidate {
    Demand *demand;
    double miss;
} Candidate;

typedef struct Search {
    LeastChange *problem;
    size_t level_count;
    LIST_OF(Binding) bindings;
    Cholesky coupling; /* Z Zᵀ + softness, of the bindings */
    double *scratch;   /* a value for each demand and bound */
    LIST_OF(Candidate) candidates;
} Search;

double demand_miss(const Demand *demand, const double *change, size_t level_count)
{
    return demand->least - dot_product(demand->slopes, change, level_count);
}

void demand_free(Demand *demand)
{
    free(demand->slopes);
    free(demand->whitened);
}

static bool whiten(Search *search, Demand *demand)
{
    size_t count = search->level_count;
    if (demand->whitened) {
        return true;
    }
    demand->whitened = calloc(count, sizeof(double));
    if (!demand->whitened) {
        return false;
    }
    if (demand->slopes) {
        memcpy(demand->whitened, demand->slopes, count * sizeof(double));
    } else {
        size_t bound = (size_t)(demand - search->problem->bounds);
        demand->whitened[bound / 2] = bound % 2 ? -1 : 1;
    }
    cholesky_forward(search->problem->distance, demand->whitened);
    search->problem->work += square((double)count) / 2;
    return true;
}

/* Moves the forces toward those that meet every binding exactly, until one of them is zero. Gives
 * that binding's number, or the count of bindings if the whole way was gone. */
static size_t move_forces(Search *search)
{
    Binding *bindings = search->bindings.items;
    size_t count = search->bindings.count;
    double *wanted = search->scratch;
    for (size_t i = 0; i < count; i++) {
        wanted[i] = bindings[i].demand->least;
    }
    cholesky_forward(&search->coupling, wanted);
    cholesky_backward(&search->coupling, wanted);
    search->problem->work += 2 * square((double)count);

    size_t blocking = count;
    double share = 1;
    for (size_t i = 0; i < count; i++) {
        double force = bindings[i].force;
        if (wanted[i] < 0 && force / (force - wanted[i]) < share) {
            share = force / (force - wanted[i]);
            blocking = i;
        }
    }
    for (size_t i = 0; i < count; i++) {
        bindings[i].force = fmax(mix(bindings[i].force, wanted[i], share), 0);
    }
    return blocking;
}

static void settle_forces(Search *search)
{
    for (size_t i = move_forces(search); i < search->bindings.count; i = move_forces(search)) {
        cholesky_remove(&search->coupling, i);
        Binding *leaving = &search->bindings.items[i];
        memmove(leaving, leaving + 1, (--search->bindings.count - i) * sizeof *leaving);
    }
}

static bool is_binding(const Search *search, const Demand *demand)
{
    for (size_t i = 0; i < search->bindings.count; i++) {
        if (search->bindings.items[i].demand == demand) {
            return true;
        }
    }
    return false;
}

/* Those that joined since the demand was found missed may have met it too. */
static bool bind_if_missed(Search *search, Demand *demand)
{
    if (!whiten(search, demand)) {
        return false;
    }
    size_t count = search->bindings.count;
    double *row = search->scratch;
    double miss = demand->least;
    for (size_t i = 0; i < count; i++) {
        const Binding *other = &search->bindings.items[i];
        row[i] = dot_product(other->demand->whitened, demand->whitened, search->level_count);
        miss -= other->force * row[i];
    }
    search->problem->work += (double)(count * search->level_count);
    if (miss <= MET_WITHIN) {
        return true;
    }
    double own = dot_product(demand->whitened, demand->whitened, search->level_count);
    double softness = demand->softness + ROUNDING_SOFTNESS * own;
    row[count] = own + softness;
    if (!cholesky_append(&search->coupling, row, softness) ||
        !LIST_PUSH(search->bindings, (Binding){demand, 0})) {
        return false;
    }
    settle_forces(search);
    return true;
}

static void find_change(const Search *search, double *change)
{
    memset(change, 0, search->level_count * sizeof *change);
    for (size_t i = 0; i < search->bindings.count; i++) {
        const Binding *binding = &search->bindings.items[i];
        add_multiple(change, binding->force, binding->demand->whitened, search->level_count);
    }
    cholesky_backward(search->problem->distance, change);
}

/* Of the change and the misses together. */
static double cost_of(const Search *search)
{
    double cost = 0;
    for (size_t i = 0; i < search->bindings.count; i++) {
        cost += search->bindings.items[i].force * search->bindings.items[i].demand->least;
    }
    return cost;
}

static bool consider(Search *search, Demand *demand, double miss)
{
    return !(miss > MET_WITHIN) || is_binding(search, demand) ||
           LIST_PUSH(search->candidates, (Candidate){demand, miss});
}

static int worst_first(const void *a, const void *b)
{
    return compare_doubles(&((const Candidate *)b)->miss, &((const Candidate *)a)->miss);
}

static bool list_missed(Search *search, Demand *demands, size_t demand_count, const double *change)
{
    size_t count = search->level_count;
    Demand *bounds = search->problem->bounds;
    search->candidates.count = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < 2 * count; i++) {
        ok = consider(search, &bounds[i], bounds[i].least + (i % 2 ? 1 : -1) * change[i / 2]);
    }
    for (size_t i = 0; ok && i < demand_count; i++) {
        ok = isinf(demands[i].softness) ||
             consider(search, &demands[i], demand_miss(&demands[i], change, count));
    }
    search->problem->work += (double)((demand_count + count) * count);
    if (search->candidates.count > 1) {
        qsort(search->candidates.items, search->candidates.count, sizeof(Candidate), worst_first);
    }
    return ok;
}

/* Each level has its lower bound, and then its upper. They need no slopes. */
static bool create_bounds(LeastChange *problem)
{
    size_t count = problem->distance->size;
    problem->bounds = calloc(2 * count + 1, sizeof *problem->bounds);
    for (size_t i = 0; problem->bounds && i < count; i++) {
        problem->bounds[2 * i].least = -problem->start[i];
        problem->bounds[2 * i + 1].least = problem->start[i] - 1;
    }
    return problem->bounds != NULL;
}

bool least_change_solve(LeastChange *problem, Demand *demands, size_t demand_count, double *change)
{
    enum {
        MOST_PASSES = 1000
    };
    size_t count = problem->distance->size;
    size_t most_joining = 8 + count / 16;
    double *scratch = calloc(demand_count + 2 * count + 1, sizeof *scratch);
    Search search = {problem, count, .scratch = scratch};
    bool ok = scratch && (problem->bounds || create_bounds(problem));
    memset(change, 0, count * sizeof *change);
    double cost = 0;
    for (int pass = 0; ok && pass < MOST_PASSES; pass++) {
        ok = list_missed(&search, demands, demand_count, change);

        for (size_t i = 0; ok && i < MIN(search.candidates.count, most_joining); i++) {
            ok = bind_if_missed(&search, search.candidates.items[i].demand);
        }
        find_change(&search, change);
        /* The cost rises with every pass, until nothing is missed or only rounding is left. */
        double earlier_cost = cost;
        cost = cost_of(&search);
        if (cost <= earlier_cost * (1 + 1e-14)) {
            break;
        }
    }
    for (size_t i = 0; i < count; i++) {
        change[i] = CLAMP(change[i], -problem->start[i], 1 - problem->start[i]);
    }
    free(scratch);
    free(search.bindings.items);
    free(search.candidates.items);
    cholesky_free(&search.coupling);
    return ok;
}

void least_change_free(LeastChange *problem)
{
    for (size_t i = 0; problem->bounds && i < 2 * problem->distance->size; i++) {
        demand_free(&problem->bounds[i]);
    }
    free(problem->bounds);
    problem->bounds = NULL;
}
