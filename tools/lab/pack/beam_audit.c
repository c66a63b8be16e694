#include "tools/lab/pack/beam_audit.h"

#include "base/nodes.h"
#include "core/kernels.h"
#include "photometry/footprint.h"
#include "photometry/resample.h"
#include "tools/lab/pack/cookies/grid_sampler.h"

#include <float.h>

enum {
    /* The sources are summed in this many groups on any machine, so that rounding is the same. */
    GROUP_COUNT = 4,
    /* A source is unpacked once for this many beams, or for fewer if their sums would be large. */
    MOST_BEAMS_AT_ONCE = 4,
    MOST_NODES_AT_ONCE = 1 << 22
};

/* A node that uses this much of the tolerance in one beam may well be off in another. */
#define DOUBTFUL_SHARE 0.7

typedef struct AuditedBeam {
    const char *name;
    float *weights;
    Distribution partial_sums[GROUP_COUNT];
} AuditedBeam;

typedef struct Batch {
    const BeamAudit *audit;
    GridSampler *sampler;
    AuditedBeam beams[MOST_BEAMS_AT_ONCE];
    size_t count;
} Batch;

/* The top bit of Knuth's multiplicative hash, taken twice so that neighbours are unrelated. */
static float coin_toss(size_t source)
{
    const uint32_t golden_ratio = 2654435761U;
    uint32_t hash = (uint32_t)source * golden_ratio;
    return (float)((hash ^ hash >> 15) * golden_ratio >> 31);
}

/* The modes come first, then `all`, then the random weights. */
static bool choose_beam(AuditedBeam *beam, const BeamAudit *audit, size_t number, lid_error *error)
{
    const Lamp *lamp = audit->layer.lamp;
    const Mode *mode = number < lamp->modes.count ? &lamp->modes.items[number] : NULL;
    bool is_all = number == lamp->modes.count;
    const char *other_name = is_all ? MODE_ALL : "random weights";
    beam->name = mode ? mode->name : other_name;
    beam->weights = calloc(lamp->sources.count, sizeof *beam->weights);
    bool ok = beam->weights || lid_fail_memory(error);
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        float other_weight = is_all ? 1 : coin_toss(i);
        beam->weights[i] = mode ? mode->weights[i] : other_weight;
    }
    for (size_t i = 0; ok && i < GROUP_COUNT; i++) {
        ok = distribution_create_on_grid(&beam->partial_sums[i], layer_grid(audit->layer), error);
    }
    return ok;
}

static void batch_free(Batch *batch)
{
    for (size_t i = 0; i < batch->count; i++) {
        free(batch->beams[i].weights);
        for (size_t group = 0; group < GROUP_COUNT; group++) {
            distribution_free(&batch->beams[i].partial_sums[group]);
        }
    }
}

/* A turned source is slow to sample, so that is done once for all the beams. */
static bool add_to_beams(Batch *batch, size_t source, const Distribution *table, FloatList *memory,
                         lid_error *error)
{
    Distribution added = *table;
    bool ok = true;
    if (!distribution_is_upright(table)) {
        NodeBox region = grid_nodes_in(layer_grid(batch->audit->layer), distribution_window(table));
        if (node_box_is_empty(region)) {
            return true;
        }
        ok = grid_sample(batch->sampler, table, region, memory, &added, error);
    }
    for (AuditedBeam *beam = batch->beams; ok && beam < batch->beams + batch->count; beam++) {
        float weight = beam->weights[source];
        ok = weight == 0 ||
             distribution_add(&beam->partial_sums[source % GROUP_COUNT], &added, weight, error);
    }
    return ok;
}

static bool sum_group(void *context, size_t group, int worker, lid_error *error)
{
    (void)worker;
    Batch *batch = context;
    const Lamp *lamp = batch->audit->layer.lamp;
    Coder coder = {0};
    FloatList samples = {0};
    bool ok = true;
    for (size_t source = group; ok && source < lamp->sources.count; source += GROUP_COUNT) {
        if (!layer_has_cookie(batch->audit->layer, source)) {
            continue;
        }
        Distribution table;
        ok = lamp_read_source(lamp, source, &coder, &table, error) &&
             add_to_beams(batch, source, &table, &samples, error);
        distribution_free(&table);
    }
    coder_free(&coder);
    free(samples.items);
    return ok;
}

static void compare(const BeamAudit *audit, const AuditedBeam *beam, const float *cookie_cd,
                    BeamMiss *worst)
{
    /* Even exact cookies are added in floats, where each addition rounds. */
    lid_tolerance tolerance = audit->tolerance;
    double rounding = FLT_EPSILON * (double)(audit->layer.lamp->sources.count + 1);
    tolerance.relative = fmax(tolerance.relative, fmin(rounding, 0.001));
    for (size_t node = 0; node < distribution_size(&beam->partial_sums[0]); node++) {
        double measured_cd = 0;
        for (size_t group = 0; group < GROUP_COUNT; group++) {
            measured_cd += beam->partial_sums[group].cd[node];
        }
        double allowed_cd = tolerance_at_cd(tolerance, measured_cd) + FLT_MIN;
        double miss_cd = fabs(cookie_cd[node] - measured_cd);
        if (audit->doubtful && miss_cd > DOUBTFUL_SHARE * allowed_cd) {
            audit->doubtful[node] = 1;
        }
        if (miss_cd > worst->share * allowed_cd) {
            *worst = (BeamMiss){miss_cd / allowed_cd, beam->name,
                                distribution_node_angles(&beam->partial_sums[0], node), measured_cd,
                                cookie_cd[node]};
        }
    }
}

bool beam_audit(const BeamAudit *audit, Workers workers, BeamMiss *worst, lid_error *error)
{
    *worst = (BeamMiss){.beam_name = MODE_ALL};
    size_t beam_count = audit->layer.lamp->modes.count + 1 + audit->with_random_weights;
    size_t fitting = MOST_NODES_AT_ONCE / grid_node_count(layer_grid(audit->layer));
    size_t at_once = CLAMP(fitting, 1, MOST_BEAMS_AT_ONCE);
    lid_beam *sum =
        lid_beam_create_with(layer_grid(audit->layer), audit->cookies, lid_kernels_best());
    GridSampler *sampler = grid_sampler_create(layer_grid(audit->layer), error);
    bool ok = (sum && sampler) || lid_fail_memory(error);
    for (size_t first = 0; ok && first < beam_count; first += at_once) {
        Batch batch = {
            .audit = audit, .sampler = sampler, .count = MIN(at_once, beam_count - first)};
        for (size_t i = 0; ok && i < batch.count; i++) {
            ok = choose_beam(&batch.beams[i], audit, first + i, error);
        }
        ok = ok && parallel_for(workers, "adding up", GROUP_COUNT, sum_group, &batch, error);
        for (size_t i = 0; ok && i < batch.count; i++) {
            lid_beam_combine(sum, batch.beams[i].weights);
            compare(audit, &batch.beams[i], lid_beam_texels(sum), worst);
        }
        batch_free(&batch);
    }
    grid_sampler_destroy(sampler);
    lid_beam_destroy(sum);
    return ok;
}
