#include "photometry/jitter.h"

#include "base/maths.h"

#include <string.h>

/* The widest cluster of angles that counts as one. Encoders are accurate to hundredths of a degree,
 * and this leaves room for backlash. */
#define WIDEST_CLUSTER_DEG 0.25
/* A cluster's greatest width, relative to the gaps between clusters. It is a choice, and must be
 * below 1 for clusters to be distinct. */
#define CLUSTER_TO_GAP_RATIO 0.75

enum {
    /* Each try doubles the merging distance, from 0.0001° up to the widest cluster. */
    TRIES = 13,
};

/* One way to merge an axis's angles. */
typedef struct Merged {
    Axis nodes;
    double widest_cluster_deg, least_gap_deg;
} Merged;

typedef struct Choices {
    Merged items[TRIES + 1]; /* the first merges nothing */
    size_t count;
} Choices;

/* Replaces each cluster by its middle. */
static void merge(Axis axis, double within_deg, Merged *merged)
{
    *merged = (Merged){{merged->nodes.deg, 0}, 0, INFINITY};
    size_t first = 0;
    for (size_t i = 0; i < axis.count; i++) {
        double gap_deg = i + 1 < axis.count ? axis.deg[i + 1] - axis.deg[i] : INFINITY;
        if (gap_deg > within_deg) {
            merged->nodes.deg[merged->nodes.count++] = (axis.deg[first] + axis.deg[i]) / 2;
            merged->widest_cluster_deg =
                fmax(merged->widest_cluster_deg, axis.deg[i] - axis.deg[first]);
            merged->least_gap_deg = fmin(merged->least_gap_deg, gap_deg);
            first = i + 1;
        }
    }
}

static double rounded_to(double angle_deg, double unit_deg)
{
    return round(round(angle_deg / unit_deg) * unit_deg * 1e10) / 1e10 + 0.0;
}

/* Labs choose round angles. This rounds to the coarsest unit that fits all the clusters. */
static void round_nodes(Merged *merged)
{
    static const double units_deg[] = {1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005};
    Axis nodes = merged->nodes;
    double margin_deg = fmin(2 * merged->widest_cluster_deg, merged->least_gap_deg / 4);
    for (size_t unit = 0; unit < COUNT_OF(units_deg); unit++) {
        bool fits = true;
        for (size_t i = 0; fits && i < nodes.count; i++) {
            fits = fabs(rounded_to(nodes.deg[i], units_deg[unit]) - nodes.deg[i]) <= margin_deg;
        }
        for (size_t i = 0; fits && i < nodes.count; i++) {
            nodes.deg[i] = rounded_to(nodes.deg[i], units_deg[unit]);
        }
        if (fits) {
            return;
        }
    }
}

static bool find_choices(Axis axis, Choices *choices)
{
    for (int try = 0; try <= TRIES; try++) {
        Merged merged = {.nodes.deg = calloc(axis.count, sizeof(double))};
        if (!merged.nodes.deg) {
            return false;
        }
        merge(axis, try == 0 ? 0 : ldexp(0.0001, try - 1), &merged);
        bool is_bunched = merged.nodes.count >= 2 &&
                          merged.widest_cluster_deg <= WIDEST_CLUSTER_DEG &&
                          merged.widest_cluster_deg <= CLUSTER_TO_GAP_RATIO * merged.least_gap_deg;
        if (try == 0 ||
            (is_bunched && merged.nodes.count < choices->items[choices->count - 1].nodes.count)) {
            choices->items[choices->count++] = merged;
        } else {
            free(merged.nodes.deg);
        }
    }
    return true;
}

/* Wrongly merging two real grid lines puts a whole line of readings on occupied nodes. A few
 * collisions are only repeated readings, which the caller reports. `taken` has room for every
 * node. */
static bool keeps_directions_apart(Axis h, Axis v, const Angles *directions, size_t count,
                                   bool *taken)
{
    memset(taken, 0, h.count * v.count);
    size_t clashes = 0;
    for (size_t i = 0; i < count; i++) {
        size_t row = axis_nearest(v, directions[i].v_deg);
        bool *node = &taken[row * h.count + axis_nearest(h, directions[i].h_deg)];
        clashes += *node;
        *node = true;
    }
    return 2 * clashes <= MIN(h.count, v.count);
}

/* Gives the farthest that an angle moves. */
static double adopt(Axis *axis, Merged *merged)
{
    if (merged->nodes.count == axis->count) {
        return 0;
    }
    round_nodes(merged);
    double moved_deg = 0;
    for (size_t i = 0; i < axis->count; i++) {
        double node_deg = merged->nodes.deg[axis_nearest(merged->nodes, axis->deg[i])];
        moved_deg = fmax(moved_deg, fabs(node_deg - axis->deg[i]));
    }
    axis->count = merged->nodes.count;
    memcpy(axis->deg, merged->nodes.deg, axis->count * sizeof(double));
    return moved_deg;
}

static void free_choices(Choices *choices)
{
    for (size_t i = 0; i < choices->count; i++) {
        free(choices->items[i].nodes.deg);
    }
}

bool grid_remove_jitter(Axis *h, Axis *v, const Angles *directions, size_t count, double *moved_deg,
                        lid_error *error)
{
    *moved_deg = 0;
    if (h->count < 2 || v->count < 2 || h->count * v->count <= count) {
        return true;
    }
    Choices across = {0};
    Choices down = {0};
    bool *taken = calloc(count + 1, MOST_NODES_PER_READING);
    bool ok = taken && find_choices(*h, &across) && find_choices(*v, &down);
    Merged *best_h = NULL;
    Merged *best_v = NULL;
    size_t fewest = MIN(h->count * v->count, MOST_NODES_PER_READING * count + 1);
    for (size_t i = 0; ok && i < across.count * down.count; i++) {
        Merged *merged_h = &across.items[i % across.count];
        Merged *merged_v = &down.items[i / across.count];
        size_t nodes = merged_h->nodes.count * merged_v->nodes.count;
        if (nodes < fewest &&
            keeps_directions_apart(merged_h->nodes, merged_v->nodes, directions, count, taken)) {
            fewest = nodes;
            best_h = merged_h;
            best_v = merged_v;
        }
    }
    if (best_h) {
        *moved_deg = fmax(adopt(h, best_h), adopt(v, best_v));
    }
    free(taken);
    free_choices(&across);
    free_choices(&down);
    return ok || lid_fail_memory(error);
}
