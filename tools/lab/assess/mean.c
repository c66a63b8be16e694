#include "tools/lab/assess/mean.h"

#include "photometry/resample.h"

typedef enum Edge {
    EDGE_LEFT,
    EDGE_RIGHT,
    EDGE_BOTTOM,
    EDGE_TOP,
    EDGE_COUNT
} Edge;

/* The angles of `own`, and those of `other` that lie between them. */
static bool merge_axes(AngleList *list, Axis own, Axis other, Axis *merged)
{
    size_t offset = 0;
    Axis inside = axis_between(other, axis_first_deg(own), axis_last_deg(own), &offset);
    if (!LIST_RESERVE(*list, own.count + inside.count)) {
        return false;
    }
    for (size_t i = 0; i < own.count + inside.count; i++) {
        list->items[list->count++] = i < own.count ? own.deg[i] : inside.deg[i - own.count];
    }
    *merged = angle_list_to_axis(list);
    return true;
}

static double uncovered_share(const Distribution *nodes, Edge edge, const Distribution *other)
{
    Window window = distribution_own_window(nodes);
    const double edges_deg[EDGE_COUNT] = {window.left_deg, window.right_deg, window.bottom_deg,
                                          window.top_deg};
    bool is_upright = edge == EDGE_LEFT || edge == EDGE_RIGHT;
    Axis along = is_upright ? nodes->v : nodes->h;
    double uncovered = 0;
    for (size_t i = 0; i < along.count; i++) {
        Angles own = is_upright ? (Angles){edges_deg[edge], along.deg[i]}
                                : (Angles){along.deg[i], edges_deg[edge]};
        uncovered += !distribution_covers(other, distribution_seen_angles(nodes, own));
    }
    return uncovered / (double)along.count;
}

/* Repeatedly removes the least covered edge row or column. Returns false if nothing is left. */
static bool crop_to_cover(Distribution *nodes, const Distribution *other)
{
    while (nodes->h.count > 1 && nodes->v.count > 1) {
        Edge worst = EDGE_LEFT;
        double worst_share = 0;
        for (Edge edge = 0; edge < EDGE_COUNT; edge++) {
            double share = uncovered_share(nodes, edge, other);
            if (share > worst_share) {
                worst = edge;
                worst_share = share;
            }
        }
        if (worst_share == 0) {
            return true;
        }
        Axis *axis = worst == EDGE_LEFT || worst == EDGE_RIGHT ? &nodes->h : &nodes->v;
        axis->deg += worst == EDGE_LEFT || worst == EDGE_BOTTOM;
        axis->count--;
    }
    return false;
}

bool distribution_mean(Distribution *mean, const Distribution *a, const Distribution *b,
                       lid_error *error)
{
    AngleList h = {0};
    AngleList v = {0};
    Distribution nodes = {a->geometry, a->orientation};
    bool ok = ((merge_axes(&h, a->h, b->h, &nodes.h) && merge_axes(&v, a->v, b->v, &nodes.v)) ||
               lid_fail_memory(error)) &&
              (crop_to_cover(&nodes, b) ||
               lid_fail(error, NULL, 0, "the two lamps were measured at no common angles")) &&
              distribution_create_like(mean, &nodes, error) &&
              distribution_list_scans(a, &mean->scans, error);
    free(h.items);
    free(v.items);
    return ok && distribution_add(mean, a, 0.5f, error) && distribution_add(mean, b, 0.5f, error);
}
