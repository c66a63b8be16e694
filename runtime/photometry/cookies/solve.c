/* Bounded least squares by accelerated projected gradients (FISTA, Beck and Teboulle 2009), with
 * restarts (O'Donoghue and Candès 2015). Each step runs the combiner once, and its transpose
 * once. */
#include "photometry/cookies/solve.h"

#include "control/correlate.h"
#include "core/maths.h"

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
    float *importance, *residual;        /* for each node */
    float *stiffness, *gradient, *ahead; /* for each source */
} Solver;

VECTORISED static bool find_gradient(const Solver *solver, const float *weights, float target_share,
                                     float *gradient)
{
    lid_beam_combine(solver->beam, weights);
    const float *cd = lid_beam_texels(solver->beam);
    float *restrict residual = solver->residual;
    for (size_t i = 0; i < distribution_size(solver->target); i++) {
        residual[i] = solver->importance[i] * (cd[i] - target_share * solver->target->cd[i]);
    }
    memset(gradient, 0, solver->count * sizeof *gradient);
    return lid_layer_correlate(solver->lamp, residual, gradient);
}

/* Finds the step sizes. Cookies are non-negative, so the row sums of the normal matrix are a
 * diagonal upper bound for it. */
static bool prepare(const Solver *solver)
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

/* Gives the largest change. The combiner skips negative weights, so `ahead` stays in bounds too. */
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

static void measure(const Solver *solver, const float *weights, Solution *solution)
{
    const Distribution *target = solver->target;
    lid_beam_combine(solver->beam, weights);
    double missed = 0;
    double wanted = 0;
    for (size_t i = 0; i < distribution_size(target); i++) {
        double miss_cd = lid_beam_texels(solver->beam)[i] - target->cd[i];
        missed += square(miss_cd);
        wanted += square(target->cd[i]);
        if (fabs(miss_cd) > fabs(solution->worst_cd)) {
            solution->worst_cd = miss_cd;
            solution->worst_at = distribution_node_angles(target, i);
        }
    }
    solution->error_share = wanted > 0 ? sqrt(missed / wanted) : 0;
}

bool solve_weights(const lid_lamp *lamp, const Distribution *target, float *weights,
                   Solution *solution, lid_error *error)
{
    size_t count = lid_source_count(lamp);
    size_t nodes = distribution_size(target);
    float *memory = calloc(2 * nodes + 3 * count, sizeof *memory);
    Solver solver = {lamp, target, count, lid_beam_create(lamp), memory};
    bool ok = memory && solver.beam;
    if (ok) {
        solver.residual = memory + nodes;
        solver.stiffness = solver.residual + nodes;
        solver.gradient = solver.stiffness + count;
        solver.ahead = solver.gradient + count;
        ok = prepare(&solver);
    }
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    double visits = (double)cookies->layer_width * cookies->layer_height * cookies->layer_count +
                    3.0 * (double)nodes;
    int most_steps = (int)CLAMP(MOST_TEXEL_VISITS / visits, 200, 20000);
    memset(weights, 0, count * sizeof *weights);
    *solution = (Solution){0};
    float change = 1;
    for (int run = 0; ok && change > SETTLED_CHANGE && solution->steps < most_steps;
         solution->steps++) {
        ok = find_gradient(&solver, solver.ahead, 1, solver.gradient);
        change = take_step(&solver, weights, &run);
    }
    if (ok) {
        measure(&solver, weights, solution);
    }
    lid_beam_destroy(solver.beam);
    free(memory);
    return ok || lid_fail_memory(error);
}
