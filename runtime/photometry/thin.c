#include "photometry/thin.h"

#include "base/maths.h"
#include "photometry/resample.h"

/* Errors are relative to the local intensity, but to no less than this. At 200 cd the two parts of
 * the beam's tolerance, 1 % and 2 cd, are equal. */
#define DIM_CD 200.0

/* A tie-breaker: among angles with no error, the narrowest gap goes first, so that dark parts are
 * thinned evenly. */
#define COST_PER_DEG 1e-9

/* Widening the ramp at a resampled scan's edge by 1° costs as much as an error of 1 %, which is
 * what resampling allows. */
#define RIM_COST_PER_DEG 0.01

typedef struct Node {
    size_t before, after; /* the neighbours that are still kept */
    double cost;          /* of dropping it; infinite if it must stay, or is gone */
} Node;

/* One axis of a table, and the lines of values that run along it. */
typedef struct Thinner {
    Axis axis;
    const float *cd;
    size_t node_stride, line_stride, line_count;
    bool has_soft_rim;
    Node *nodes;
} Thinner;

static double miss_share(double cd, double true_cd)
{
    return fabs(cd - true_cd) / (fabs(true_cd) + DIM_CD);
}

static double miss_in_gap(const Thinner *thinner, const float *cd, size_t before, size_t after)
{
    const double *deg = thinner->axis.deg;
    double first_cd = cd[before * thinner->node_stride];
    double last_cd = cd[after * thinner->node_stride];
    double gap_deg = deg[after] - deg[before];
    double worst = 0;
    for (size_t i = before + 1; i < after; i++) {
        double share = (deg[i] - deg[before]) / gap_deg;
        double miss = miss_share(mix(first_cd, last_cd, share), cd[i * thinner->node_stride]);
        worst = MAX(worst, miss);
    }
    bool crosses_rim = thinner->has_soft_rim && (first_cd == 0) != (last_cd == 0);
    return crosses_rim ? fmin(worst, RIM_COST_PER_DEG * gap_deg) : worst;
}

/* The largest interpolation error if this node is dropped, including at the nodes in the gap that
 * were dropped earlier. */
static double cost_of_dropping(const Thinner *thinner, size_t node)
{
    const double *deg = thinner->axis.deg;
    if (node == 0 || node + 1 == thinner->axis.count || fmod(deg[node], 90) == 0) {
        return INFINITY;
    }
    size_t before = thinner->nodes[node].before;
    size_t after = thinner->nodes[node].after;
    double worst = 0;
    for (size_t line = 0; line < thinner->line_count; line++) {
        double miss =
            miss_in_gap(thinner, thinner->cd + line * thinner->line_stride, before, after);
        worst = MAX(worst, miss);
    }
    return worst + COST_PER_DEG * (deg[after] - deg[before]);
}

static void drop_cheapest(const Thinner *thinner)
{
    Node *nodes = thinner->nodes;
    size_t cheapest = 0;
    for (size_t i = 1; i < thinner->axis.count; i++) {
        cheapest = nodes[i].cost < nodes[cheapest].cost ? i : cheapest;
    }
    Node gone = nodes[cheapest];
    if (isinf(gone.cost)) {
        return;
    }
    nodes[cheapest].cost = INFINITY;
    nodes[gone.before].after = gone.after;
    nodes[gone.after].before = gone.before;
    nodes[gone.before].cost = cost_of_dropping(thinner, gone.before);
    nodes[gone.after].cost = cost_of_dropping(thinner, gone.after);
}

static bool choose_angles(Thinner thinner, size_t most, AngleList *kept)
{
    size_t count = thinner.axis.count;
    thinner.nodes = calloc(count, sizeof *thinner.nodes);
    if (!thinner.nodes) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        thinner.nodes[i] = (Node){i > 0 ? i - 1 : 0, i + 1};
        thinner.nodes[i].cost = cost_of_dropping(&thinner, i);
    }
    for (size_t left = count; left > most; left--) {
        drop_cheapest(&thinner);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i = thinner.nodes[i].after) {
        ok = LIST_PUSH(*kept, thinner.axis.deg[i]);
    }
    free(thinner.nodes);
    return ok;
}

/* Both tables are bilinear between the original's nodes, so they differ most at one of those
 * nodes. */
static ThinningLoss measure_loss(const Distribution *whole, const Distribution *thinned)
{
    ThinningLoss loss = {whole->h.count + whole->v.count - thinned->h.count - thinned->v.count};
    for (size_t node = 0; node < distribution_size(whole); node++) {
        Angles own = distribution_node_angles(whole, node);
        double cd = distribution_own_cd(thinned, own);
        if (miss_share(cd, whole->cd[node]) > miss_share(loss.thinned_cd, loss.whole_cd)) {
            loss = (ThinningLoss){loss.dropped_angles, whole->cd[node], cd,
                                  distribution_seen_angles(whole, own)};
        }
    }
    return loss;
}

bool distribution_thin(Distribution *table, Thinning thinning, ThinningLoss *loss, lid_error *error)
{
    *loss = (ThinningLoss){0};
    size_t width = table->h.count;
    if (width <= thinning.most_h && table->v.count <= thinning.most_v) {
        return true;
    }
    Thinner along_h = {table->h, table->cd, 1, width, table->v.count, thinning.has_soft_rim};
    Thinner along_v = {table->v, table->cd, width, 1, width, thinning.has_soft_rim};
    AngleList h = {0};
    AngleList v = {0};
    Distribution thinned = {0};
    bool ok =
        ((choose_angles(along_h, thinning.most_h, &h) &&
          choose_angles(along_v, thinning.most_v, &v)) ||
         lid_fail_memory(error)) &&
        distribution_create_on(&thinned, angle_list_to_axis(&h), angle_list_to_axis(&v), error);
    free(h.items);
    free(v.items);
    thinned.geometry = table->geometry;
    thinned.orientation = table->orientation;
    if (!ok || !distribution_add(&thinned, table, 1, error)) {
        distribution_free(&thinned);
        return false;
    }
    *loss = measure_loss(table, &thinned);
    distribution_free(table);
    *table = thinned;
    return true;
}
