#include "photometry/smooth.h"

#include "base/maths.h"

#include <string.h>

enum {
    MOST_SHARES = 1 << 25, /* 128 MB */
    BALANCING_ROUNDS = 60  /* each about halves the error, so this reaches a float's precision */
};

/* The kernel ends here, where it has fallen to 4e-6 of its peak. */
#define REACH_IN_SIGMAS 5.0

/* The nodes that one node takes its light from. */
typedef struct Neighbourhood {
    size_t first, count;
    float *shares;
    double size;  /* the node's weight in the integral of the flux */
    double scale; /* see balance */
} Neighbourhood;

typedef struct Kernel {
    Neighbourhood *nodes;
    float *shares;
} Kernel;

/* The shares are scale[i] * gauss[i][j] * scale[j] * size[j]. That is symmetric but for the sizes,
 * so once each node's shares sum to 1, each node also gives away just its own flux. The scales
 * come from the symmetric form of Sinkhorn's iteration (Knight, Ruiz and Uçar 2014). */
static void balance(Neighbourhood *nodes, size_t count)
{
    for (int round = 0; round < BALANCING_ROUNDS; round++) {
        for (Neighbourhood *node = nodes; node < nodes + count; node++) {
            const Neighbourhood *others = nodes + node->first;
            double sum = 0;
            for (size_t k = 0; k < node->count; k++) {
                sum += node->shares[k] * others[k].scale * others[k].size;
            }
            node->scale = sqrt(node->scale / sum);
        }
    }
    for (Neighbourhood *node = nodes; node < nodes + count; node++) {
        const Neighbourhood *others = nodes + node->first;
        for (size_t k = 0; k < node->count; k++) {
            node->shares[k] =
                (float)(node->scale * node->shares[k] * others[k].scale * others[k].size);
        }
    }
}

static bool build_kernel(Kernel *kernel, Axis axis, bool is_latitude, double sigma_deg,
                         lid_error *error)
{
    kernel->nodes = calloc(axis.count, sizeof *kernel->nodes);
    if (!kernel->nodes) {
        return lid_fail_memory(error);
    }
    size_t total = 0;
    for (size_t i = 0; i < axis.count; i++) {
        Neighbourhood *node = &kernel->nodes[i];
        double reach_deg = REACH_IN_SIGMAS * sigma_deg;
        node->count =
            axis_between(axis, axis.deg[i] - reach_deg, axis.deg[i] + reach_deg, &node->first)
                .count;
        node->size = fmax(axis_node_weight(axis, i, is_latitude), 1e-30);
        node->scale = 1;
        total += node->count;
    }
    if (total > MOST_SHARES) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "--smooth is too wide for so fine a table");
    }
    float *shares = kernel->shares = calloc(total + 1, sizeof *shares);
    for (size_t i = 0; shares && i < axis.count; i++) {
        Neighbourhood *node = &kernel->nodes[i];
        node->shares = shares;
        for (size_t k = 0; k < node->count; k++) {
            *shares++ =
                (float)exp(-0.5 * square((axis.deg[node->first + k] - axis.deg[i]) / sigma_deg));
        }
    }
    if (shares) {
        balance(kernel->nodes, axis.count);
    }
    return shares || lid_fail_memory(error);
}

VECTORISED static void blend_rows(float *restrict to, const Distribution *from,
                                  const Neighbourhood *node)
{
    size_t width = from->h.count;
    memset(to, 0, width * sizeof *to);
    for (size_t k = 0; k < node->count; k++) {
        const float *row = from->cd + (node->first + k) * width;
        for (size_t x = 0; x < width; x++) {
            to[x] += node->shares[k] * row[x];
        }
    }
}

/* Smooths along V, and then swaps H and V. */
static bool smooth_and_transpose(Distribution *table, bool is_latitude, double sigma_deg,
                                 lid_error *error)
{
    Kernel kernel = {0};
    Distribution before = {0};
    bool ok = build_kernel(&kernel, table->v, is_latitude, sigma_deg, error) &&
              distribution_copy(&before, table, error);
    for (size_t y = 0; ok && y < table->v.count; y++) {
        blend_rows(table->cd + y * table->h.count, &before, &kernel.nodes[y]);
    }
    distribution_free(&before);
    free(kernel.nodes);
    free(kernel.shares);
    return ok && distribution_transpose(table, error);
}

bool distribution_smooth(Distribution *table, double width_deg, lid_error *error)
{
    double sigma_deg = width_deg / sqrt(8 * log(2));
    bool v_is_latitude = table->geometry == GEOMETRY_A;
    /* Set aside, since transposing them twice would lose their fine band. */
    ScanList scans = table->scans;
    table->scans = (ScanList){0};
    bool ok = smooth_and_transpose(table, v_is_latitude, sigma_deg, error) &&
              smooth_and_transpose(table, !v_is_latitude, sigma_deg, error);
    table->scans = scans;
    return ok;
}
