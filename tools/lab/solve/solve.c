/* The problem: find weights from 0 to 1 that minimise the sum, over the target's nodes, of the
 * squared relative error of the beam.
 *
 * That is bounded least squares, solved by accelerated projected gradients (FISTA, Beck and
 * Teboulle 2009), with restarts (O'Donoghue and Candès 2015). Each step runs the combiner once, and
 * its transpose once. */
#include "tools/lab/solve/solve.h"

#include "control/correlate.h"
#include "core/beam.h"
#include "photometry/resample.h"
#include "photometry/table_sum.h"

#include <string.h>

/* Errors are divided by the target plus this share of its peak. It is a choice that limits the
 * weight of dark areas. */
#define DARK_SHARE 0.1f
#define SETTLED_CHANGE 2e-7f /* converged: about the resolution of a float32 weight near 1 */
/* A work limit of a few seconds. It counts work and not time, so that results are reproducible. */
#define MOST_TEXEL_VISITS 2.5e9

typedef struct Solver {
    const lid_lamp *lamp;
    const Distribution *target;
    size_t count;
    lid_beam *beam;
    Distribution layers[LID_MAX_LAYERS]; /* scratch, on each layer's grid */
    Distribution residual;               /* on the target's nodes */
    float *importance;                   /* for each of those */
    float *stiffness, *gradient, *ahead; /* for each source */
} Solver;

static void darken(Distribution *table)
{
    memset(table->cd, 0, distribution_size(table) * sizeof *table->cd);
}

/* Leaves the beam in `residual`. */
static bool combine(Solver *solver, const float *weights)
{
    lid_beam_combine(solver->beam, weights);
    darken(&solver->residual);
    bool ok = true;
    for (size_t i = 0; ok && i < lid_layer_count(solver->lamp); i++) {
        Distribution layer = solver->layers[i];
        layer.cd = (float *)lid_beam_layer_texels(solver->beam, i);
        ok = distribution_add(&solver->residual, &layer, 1, NULL);
    }
    return ok;
}

VECTORISED static void weigh_errors(const Solver *solver, float target_share)
{
    float *restrict residual = solver->residual.cd;
    for (size_t i = 0; i < distribution_size(solver->target); i++) {
        residual[i] = solver->importance[i] * (residual[i] - target_share * solver->target->cd[i]);
    }
}

static bool find_gradient(Solver *solver, const float *weights, float target_share, float *gradient)
{
    bool ok = combine(solver, weights);
    weigh_errors(solver, target_share);
    memset(gradient, 0, solver->count * sizeof *gradient);
    for (size_t i = 0; ok && i < lid_layer_count(solver->lamp); i++) {
        darken(&solver->layers[i]);
        ok = distribution_add_transposed(&solver->layers[i], &solver->residual, NULL) &&
             lid_layer_correlate(lid_layer_at(solver->lamp, i), solver->layers[i].cd, gradient);
    }
    return ok;
}

/* Finds the step sizes. Cookies are non-negative, so the row sums of the normal matrix are a
 * diagonal upper bound for it. */
static bool prepare(Solver *solver)
{
    float dark_cd = DARK_SHARE * (float)distribution_peak(solver->target).cd + 1e-3f;
    for (size_t i = 0; i < distribution_size(solver->target); i++) {
        solver->importance[i] =
            1 / ((solver->target->cd[i] + dark_cd) * (solver->target->cd[i] + dark_cd));
    }
    for (size_t k = 0; k < solver->count; k++) {
        solver->ahead[k] = 1;
    }
    bool ok = find_gradient(solver, solver->ahead, 0, solver->stiffness);
    memset(solver->ahead, 0, solver->count * sizeof(float));
    return ok;
}

/* Returns the largest change of a weight. The combiner skips negative weights, so `ahead` is kept
 * in bounds too. */
static float take_step(const Solver *solver, float *weights, int *run)
{
    float momentum = (float)*run / (float)(*run + 3);
    float largest = 0;
    double uphill = 0;
    for (size_t k = 0; k < solver->count; k++) {
        float next = solver->stiffness[k] > 0
                         ? solver->ahead[k] - solver->gradient[k] / solver->stiffness[k]
                         : 0;
        next = CLAMP(next, 0.0f, 1.0f);
        float change = next - weights[k];
        uphill += solver->gradient[k] * change;
        largest = MAX(largest, fabsf(change));
        weights[k] = next;
        solver->ahead[k] = CLAMP(next + momentum * change, 0.0f, 1.0f);
    }
    *run = uphill > 0 ? 0 : *run + 1;
    return largest;
}

static void measure(const Solver *solver, Solution *solution)
{
    const Distribution *target = solver->target;
    double missed = 0;
    double wanted = 0;
    for (size_t i = 0; i < distribution_size(target); i++) {
        double miss_cd = solver->residual.cd[i] - target->cd[i];
        missed += square(miss_cd);
        wanted += square(target->cd[i]);
        if (fabs(miss_cd) > fabs(solution->worst_cd)) {
            solution->worst_cd = miss_cd;
            solution->worst_at = distribution_node_angles(target, i);
        }
    }
    solution->error_share = wanted > 0 ? sqrt(missed / wanted) : 0;
}

static bool create_layer_tables(Distribution *tables, const lid_lamp *lamp, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < lid_layer_count(lamp); i++) {
        ok = distribution_create_on_grid(&tables[i], lid_lamp_grid(lid_layer_at(lamp, i)), error);
    }
    return ok;
}

static void free_layer_tables(Distribution *tables)
{
    for (size_t i = 0; i < LID_MAX_LAYERS; i++) {
        distribution_free(&tables[i]);
    }
}

bool solve_create_target(Distribution *target, const lid_lamp *lamp, lid_error *error)
{
    Distribution layers[LID_MAX_LAYERS] = {0};
    Addend addends[LID_MAX_LAYERS];
    for (size_t i = 0; i < LID_MAX_LAYERS; i++) {
        addends[i] = (Addend){&layers[i], 0};
    }
    bool ok = create_layer_tables(layers, lamp, error) &&
              tables_sum(target, addends_of(addends, lid_layer_count(lamp)), &(Fidelity){0}, error);
    free_layer_tables(layers);
    return ok;
}

static int most_steps_for(const lid_lamp *lamp, size_t nodes)
{
    double visits = 0;
    for (size_t i = 0; i < lid_layer_count(lamp); i++) {
        const lid_cookies *cookies = lid_lamp_cookies(lid_layer_at(lamp, i));
        visits += (double)cookies->layer_width * cookies->layer_height * cookies->layer_count +
                  3.0 * (double)nodes;
    }
    return (int)CLAMP(MOST_TEXEL_VISITS / visits, 200, 20000);
}

bool solve_weights(const lid_lamp *lamp, const Distribution *target, const bool *is_off,
                   float *weights, Solution *solution, lid_error *error)
{
    size_t count = lid_source_count(lamp);
    size_t nodes = distribution_size(target);
    float *memory = calloc(nodes + 3 * count, sizeof *memory);
    Solver solver = {lamp, target, count,
                     lid_beam_create_as(lamp, (lid_beam_options){.skips_imagers = true}),
                     .importance = memory};
    bool ok = memory && solver.beam && create_layer_tables(solver.layers, lamp, NULL) &&
              distribution_create_like(&solver.residual, target, NULL);
    if (ok) {
        solver.stiffness = memory + nodes;
        solver.gradient = solver.stiffness + count;
        solver.ahead = solver.gradient + count;
        ok = prepare(&solver);
    }
    for (size_t k = 0; ok && is_off && k < count; k++) {
        /* take_step leaves a source that gives no light at zero. */
        solver.stiffness[k] = is_off[k] ? 0 : solver.stiffness[k];
    }
    int most_steps = most_steps_for(lamp, nodes);
    memset(weights, 0, count * sizeof *weights);
    *solution = (Solution){0};
    float change = 1;
    for (int run = 0; ok && change > SETTLED_CHANGE && solution->steps < most_steps;
         solution->steps++) {
        ok = find_gradient(&solver, solver.ahead, 1, solver.gradient);
        change = take_step(&solver, weights, &run);
    }
    ok = ok && combine(&solver, weights);
    if (ok) {
        measure(&solver, solution);
    }
    free_layer_tables(solver.layers);
    distribution_free(&solver.residual);
    lid_beam_destroy(solver.beam);
    free(memory);
    return ok || lid_fail_memory(error);
}
