/* Let r be the change of the light, divided by the start's light plus a hundredth of its peak. So a
 * change counts by how much it shows, in dim areas too. The distance is the integral, over the
 * solid angle, of
 *
 *     r² + (SMOOTH_ACROSS_DEG × dr/dH)² + (SMOOTH_UP_DEG × dr/dV)².
 *
 * The slopes make a wide, gentle change cheaper than a spike at a test point. Each group also
 * pays OWN_SHARE of what its change would cost alone. Otherwise overlapping sources could be driven
 * far apart to cancel each other, which no two samples of a lamp would do alike.
 *
 * r is linear in the levels, so the distance is a quadratic form. The integral is a sum over the
 * nodes of the lamp's table, and the gradient a difference between neighbouring nodes. */
#include "tools/lab/solve/repair/likeness.h"

#include "base/maths.h"
#include "photometry/resample.h"
#include "photometry/table_sum.h"

#include <stdlib.h>

/* These are choices, made by looking at repaired beams. A beam is much wider than it is high, and
 * streaks along the road are what a driver sees most. */
#define DARK_SHARE 0.01
#define SMOOTH_ACROSS_DEG 10.0
#define SMOOTH_UP_DEG 1.0
#define OWN_SHARE 0.005

/* Light below this share of a group's peak, outside the box round the rest, is left out of the
 * distance. A veil would otherwise make every group overlap every other. The tests do see it. */
#define FAINT_SHARE 3e-4
/* The nodes are thinned until the sums take no more than this, and their terms fit in memory. */
#define MOST_PRODUCTS 2e9
#define MOST_VALUES 2e7

typedef struct Range {
    size_t first, end;
} Range;

/* One group's r at level 1, on the nodes of its box. */
typedef struct Imprint {
    Window window; /* round its light */
    Range columns, rows;
    double *change; /* r */
    double *pull;   /* half the derivative of the distance by r, at each node */
} Imprint;

typedef struct Lattice {
    UprightNodes nodes;
    Distribution scale; /* what a change is divided by, on those nodes */
    Imprint *imprints;
    size_t imprint_count;
} Lattice;

static size_t length_of(Range range)
{
    return range.end > range.first ? range.end - range.first : 0;
}

static Range overlap_of(Range a, Range b)
{
    return (Range){MAX(a.first, b.first), MIN(a.end, b.end)};
}

static Window bright_window(const Distribution *light)
{
    double faint_cd = FAINT_SHARE * distribution_peak(light).cd;
    Window window = WINDOW_OF_NOTHING;
    for (size_t y = 0; y < light->v.count; y++) {
        for (size_t x = 0; x < light->h.count; x++) {
            if (light->cd[y * light->h.count + x] >= faint_cd) {
                Angles at =
                    distribution_seen_angles(light, (Angles){light->h.deg[x], light->v.deg[y]});
                window = window_union(window, (Window){at.h_deg, at.h_deg, at.v_deg, at.v_deg});
            }
        }
    }
    return window;
}

/* With a node more on each side, which stays dark unless the axis ends there. */
static Range range_round(Axis axis, double low_deg, double high_deg)
{
    return (Range){MAX(axis_nearest(axis, low_deg), 2) - 2,
                   MIN(axis_nearest(axis, high_deg) + 3, axis.count)};
}

/* Whether the work is within its limits. */
static bool place_imprints(Lattice *lattice)
{
    double products = 0;
    double values = 0;
    for (size_t i = 0; i < lattice->imprint_count; i++) {
        Imprint *own = &lattice->imprints[i];
        own->columns = range_round(lattice->nodes.h, own->window.left_deg, own->window.right_deg);
        own->rows = range_round(lattice->nodes.v, own->window.bottom_deg, own->window.top_deg);
        values += (double)(length_of(own->columns) * length_of(own->rows));
        for (const Imprint *other = lattice->imprints; other <= own; other++) {
            products += (double)(length_of(overlap_of(own->columns, other->columns)) *
                                 length_of(overlap_of(own->rows, other->rows)));
        }
    }
    return products <= MOST_PRODUCTS && values <= MOST_VALUES;
}

/* Keeps every second node, and both ends. */
static void thin_axis(Axis *axis)
{
    size_t kept = axis->count / 2 + 1;
    for (size_t i = 1; i < kept; i++) {
        axis->deg[i] = axis->deg[MIN(2 * i, axis->count - 1)];
    }
    axis->count = kept;
}

static bool create_scale(Lattice *lattice, const SourceGroups *groups, const Distribution *start,
                         lid_error *error)
{
    Distribution *scale = &lattice->scale;
    double peak_cd = distribution_peak(start).cd;
    double dark_cd = DARK_SHARE * (peak_cd > 0 ? peak_cd : distribution_peak(&groups->all).cd);
    if (!distribution_create_on(scale, lattice->nodes.h, lattice->nodes.v, error)) {
        return false;
    }
    for (size_t i = 0; i < distribution_size(scale); i++) {
        scale->cd[i] = (float)fmax(dark_cd, 1e-9);
    }
    return distribution_add(scale, start, 1, error);
}

/* What a difference of r between two neighbouring nodes costs, for each radian of their border. */
static double stiffness_of(Axis axis, size_t node, double smooth_deg)
{
    /* The edge of a scan is a jump between two nodes, and no real slope. */
    double step_deg = axis.deg[node + 1] - axis.deg[node];
    return step_deg < 2 * JUMP_WIDTH_DEG ? 0 : radians(square(smooth_deg) / step_deg);
}

static void link_nodes(Imprint *imprint, size_t node, size_t next, double stiffness)
{
    double pull = stiffness * (imprint->change[node] - imprint->change[next]);
    imprint->pull[node] += pull;
    imprint->pull[next] -= pull;
}

static void find_pulls(Imprint *imprint, Axis h, Axis v, double *widths)
{
    size_t column_count = length_of(imprint->columns);
    for (size_t x = imprint->columns.first; x < imprint->columns.end; x++) {
        widths[x] = axis_node_weight(h, x, false);
    }
    size_t node = 0;
    for (size_t y = imprint->rows.first; y < imprint->rows.end; y++) {
        double height = axis_node_weight(v, y, true);
        for (size_t x = imprint->columns.first; x < imprint->columns.end; x++, node++) {
            imprint->pull[node] += widths[x] * height * imprint->change[node];
            if (x + 1 < imprint->columns.end) {
                link_nodes(imprint, node, node + 1, height * stiffness_of(h, x, SMOOTH_ACROSS_DEG));
            }
            if (y + 1 < imprint->rows.end) {
                link_nodes(imprint, node, node + column_count,
                           widths[x] * stiffness_of(v, y, SMOOTH_UP_DEG));
            }
        }
    }
}

/* Whether a node of the range is on its rim, with more of the axis beyond it. */
static bool is_on_rim(size_t node, Range range, Axis axis)
{
    return (node == range.first && node > 0) || (node + 1 == range.end && range.end < axis.count);
}

static bool fill_imprint(Imprint *imprint, const Lattice *lattice, const Distribution *light,
                         lid_error *error)
{
    Axis h = lattice->nodes.h;
    Axis v = lattice->nodes.v;
    Range columns = imprint->columns;
    Range rows = imprint->rows;
    size_t size = length_of(columns) * length_of(rows);
    Distribution sampled = {0};
    double *widths = calloc(h.count, sizeof *widths);
    imprint->change = calloc(2 * size + 1, sizeof(double));
    bool ok = ((widths && imprint->change) || lid_fail_memory(error)) &&
              distribution_create_on(&sampled, (Axis){h.deg + columns.first, length_of(columns)},
                                     (Axis){v.deg + rows.first, length_of(rows)}, error) &&
              distribution_add(&sampled, light, 1, error);
    if (ok) {
        size_t node = 0;
        for (size_t y = rows.first; y < rows.end; y++) {
            for (size_t x = columns.first; x < columns.end; x++, node++) {
                bool is_dark = is_on_rim(x, columns, h) || is_on_rim(y, rows, v);
                imprint->change[node] =
                    is_dark ? 0 : sampled.cd[node] / lattice->scale.cd[y * h.count + x];
            }
        }
        imprint->pull = imprint->change + size;
        find_pulls(imprint, h, v, widths);
    }
    distribution_free(&sampled);
    free(widths);
    return ok;
}

static size_t node_in(const Imprint *imprint, size_t x, size_t y)
{
    return (y - imprint->rows.first) * length_of(imprint->columns) + x - imprint->columns.first;
}

static double coupling_of(const Imprint *a, const Imprint *b)
{
    Range columns = overlap_of(a->columns, b->columns);
    Range rows = overlap_of(a->rows, b->rows);
    double sum = 0;
    for (size_t y = rows.first; length_of(columns) > 0 && y < rows.end; y++) {
        sum += dot_product(a->change + node_in(a, columns.first, y),
                           b->pull + node_in(b, columns.first, y), length_of(columns));
    }
    return sum;
}

static bool factor_couplings(Cholesky *factor, const Lattice *lattice)
{
    const Imprint *imprints = lattice->imprints;
    double trace = 1e-30;
    for (size_t i = 0; i < lattice->imprint_count; i++) {
        trace += coupling_of(&imprints[i], &imprints[i]);
    }
    double *row = calloc(lattice->imprint_count + 1, sizeof *row);
    bool ok = row != NULL;
    for (size_t i = 0; ok && i < lattice->imprint_count; i++) {
        for (size_t k = 0; k <= i; k++) {
            row[k] = coupling_of(&imprints[i], &imprints[k]) / trace;
        }
        /* A group that gives no light needs a cost too, and any will do. */
        double own = row[i] > 0 ? OWN_SHARE * row[i] : 1;
        row[i] += own;
        ok = cholesky_append(factor, row, own);
    }
    free(row);
    return ok;
}

bool likeness_factor(Cholesky *factor, const SourceGroups *groups, const Distribution *start,
                     lid_error *error)
{
    *factor = (Cholesky){0};
    Lattice lattice = {.imprints = calloc(groups->count + 1, sizeof(Imprint)),
                       .imprint_count = groups->count};
    bool ok = (upright_nodes_find(&lattice.nodes, &groups->all) && lattice.imprints) ||
              lid_fail_memory(error);
    for (size_t i = 0; ok && i < groups->count; i++) {
        lattice.imprints[i].window = bright_window(&groups->lights[i]);
    }
    while (ok && !place_imprints(&lattice)) {
        thin_axis(&lattice.nodes.h);
        thin_axis(&lattice.nodes.v);
    }
    ok = ok && create_scale(&lattice, groups, start, error);
    for (size_t i = 0; ok && i < groups->count; i++) {
        ok = fill_imprint(&lattice.imprints[i], &lattice, &groups->lights[i], error);
    }
    ok = ok && (factor_couplings(factor, &lattice) || lid_fail_memory(error));

    for (size_t i = 0; lattice.imprints && i < groups->count; i++) {
        free(lattice.imprints[i].change);
    }
    free(lattice.imprints);
    distribution_free(&lattice.scale);
    upright_nodes_free(&lattice.nodes);
    return ok;
}

bool beam_difference(BeamDifference *difference, const Distribution *start,
                     const Distribution *changed, lid_error *error)
{
    *difference = (BeamDifference){.largest_at = {NAN, NAN}};
    const Addend addends[] = {{changed, 1}, {start, -1}};
    Distribution table;
    bool ok = tables_sum(&table, addends_of(addends, COUNT_OF(addends)), &(Fidelity){0}, error);
    for (size_t i = 0; ok && i < distribution_size(&table); i++) {
        if (fabsf(table.cd[i]) > fabs(difference->largest_cd)) {
            difference->largest_cd = table.cd[i];
            difference->largest_at =
                distribution_seen_angles(&table, distribution_node_angles(&table, i));
        }
        table.cd[i] = fabsf(table.cd[i]);
    }
    if (ok) {
        difference->moved_share = distribution_flux_lm(&table) / distribution_flux_lm(start);
    }
    distribution_free(&table);
    return ok;
}
