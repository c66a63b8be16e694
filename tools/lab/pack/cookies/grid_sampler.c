/* The problem: to sample a turned or type B source, each node of the grid has to be put into the
 * source's own angles, and that trigonometry takes fifty times as long as the rest of a fit.
 *
 * But a lamp's sources are mostly turned alike, so the angles are worked out once and kept. They
 * change slowly along a row, so each look-up starts from the cell of the last one. And where the
 * source is coarse, a whole run of nodes lies in one cell, and is interpolated in one loop. */
#include "tools/lab/pack/cookies/grid_sampler.h"

#include "base/maths.h"
#include "photometry/resample.h"

#include <pthread.h>
#include <string.h>

enum {
    RUN_NODES = 16,
    /* Sources with any further axes are sampled without kept angles. */
    MOST_KEPT_AXES = 4,
    MOST_KEPT_NODES = 1 << 22
};

/* Neighbouring nodes of a row, in a source's own angles. */
typedef struct NodeRun {
    Window bounds;
    double h_deg[RUN_NODES], v_deg[RUN_NODES];
} NodeRun;

typedef struct OwnAngles {
    Geometry geometry;
    Orientation orientation;
    NodeRun *runs; /* row by row; a row's last run is filled up with its last node */
} OwnAngles;

struct GridSampler {
    Axis h, v;
    pthread_mutex_t lock; /* for the two below; an entry never changes once it is there */
    OwnAngles kept[MOST_KEPT_AXES];
    size_t kept_count;
};

GridSampler *grid_sampler_create(const lid_grid *grid, lid_error *error)
{
    GridSampler *sampler = malloc(sizeof *sampler);
    double *angles_deg = calloc((size_t)grid->width + grid->height, sizeof *angles_deg);
    if (!sampler || !angles_deg) {
        free(sampler);
        free(angles_deg);
        (void)lid_fail_memory(error);
        return NULL;
    }
    *sampler = (GridSampler){.h = {angles_deg, grid->width},
                             .v = {angles_deg + grid->width, grid->height},
                             .lock = PTHREAD_MUTEX_INITIALIZER};
    axis_fill_evenly(sampler->h, grid->h_first_deg, grid->h_step_deg);
    axis_fill_evenly(sampler->v, grid->v_first_deg, grid->v_step_deg);
    return sampler;
}

void grid_sampler_destroy(GridSampler *sampler)
{
    if (sampler) {
        for (size_t i = 0; i < sampler->kept_count; i++) {
            free(sampler->kept[i].runs);
        }
        pthread_mutex_destroy(&sampler->lock);
        free(sampler->h.deg);
        free(sampler);
    }
}

static size_t runs_in_row(const GridSampler *sampler)
{
    return (sampler->h.count + RUN_NODES - 1) / RUN_NODES;
}

static void find_run(NodeRun *run, const GridSampler *sampler, const Distribution *source,
                     size_t number)
{
    size_t first_x = number % runs_in_row(sampler) * RUN_NODES;
    double v_deg = sampler->v.deg[number / runs_in_row(sampler)];
    run->bounds = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < RUN_NODES; i++) {
        Angles seen = {sampler->h.deg[MIN(first_x + i, sampler->h.count - 1)], v_deg};
        Angles own = angles_in_axes(source->geometry, &source->orientation, seen);
        run->h_deg[i] = own.h_deg;
        run->v_deg[i] = own.v_deg;
        run->bounds = window_union(run->bounds, window_at(own));
    }
}

static bool is_same_direction(Direction a, Direction b)
{
    return a.right == b.right && a.up == b.up && a.forward == b.forward;
}

/* Exactly so, or the result would depend on which of two sources came first. */
static bool has_axes(const Distribution *source, const OwnAngles *own)
{
    return source->geometry == own->geometry &&
           is_same_direction(source->orientation.right, own->orientation.right) &&
           is_same_direction(source->orientation.up, own->orientation.up) &&
           is_same_direction(source->orientation.forward, own->orientation.forward);
}

/* The grid in the source's own angles, or NULL if there is no room to keep that. */
static const NodeRun *kept_runs(GridSampler *sampler, const Distribution *source)
{
    for (const OwnAngles *own = sampler->kept; own < sampler->kept + sampler->kept_count; own++) {
        if (has_axes(source, own)) {
            return own->runs;
        }
    }
    size_t run_count = runs_in_row(sampler) * sampler->v.count;
    bool has_room = sampler->kept_count < MOST_KEPT_AXES &&
                    sampler->kept_count * run_count * RUN_NODES < MOST_KEPT_NODES;
    NodeRun *runs = has_room ? calloc(run_count, sizeof *runs) : NULL;
    if (!runs) {
        return NULL;
    }
    for (size_t i = 0; i < run_count; i++) {
        find_run(&runs[i], sampler, source, i);
    }
    sampler->kept[sampler->kept_count++] = (OwnAngles){source->geometry, source->orientation, runs};
    return runs;
}

/* A cell of the source, by its lower left node. */
typedef struct Cell {
    size_t x, y;
} Cell;

/* The cell that an angle lies in, or the outermost one, searched for from a cell nearby. */
ALWAYS_INLINE size_t walk_to(Axis axis, size_t cell, double angle_deg)
{
    while (cell > 0 && angle_deg < axis.deg[cell]) {
        cell--;
    }
    while (cell + 2 < axis.count && angle_deg >= axis.deg[cell + 1]) {
        cell++;
    }
    return cell;
}

ALWAYS_INLINE Window walk_to_cell(const Distribution *source, Cell *cell, Angles own)
{
    *cell = (Cell){walk_to(source->h, cell->x, own.h_deg), walk_to(source->v, cell->y, own.v_deg)};
    return (Window){source->h.deg[cell->x], source->h.deg[cell->x + 1], source->v.deg[cell->y],
                    source->v.deg[cell->y + 1]};
}

/* It is never negative, though a direction may lie a rounding error outside the table. */
ALWAYS_INLINE float cd_in_cell(const Distribution *source, Cell cell, Window edges, Angles own)
{
    const float *lower = source->cd + cell.y * source->h.count + cell.x;
    const float *upper = lower + source->h.count;
    double across = (own.h_deg - edges.left_deg) * (1 / (edges.right_deg - edges.left_deg));
    double up = (own.v_deg - edges.bottom_deg) * (1 / (edges.top_deg - edges.bottom_deg));
    float cd = (float)mix(mix(lower[0], lower[1], across), mix(upper[0], upper[1], across), up);
    return cd > 0 ? cd : 0;
}

VECTORISED static void sample_run(float *restrict cd, const NodeRun *run,
                                  const Distribution *source, Window scanned, Cell *last_cell)
{
    Cell cell = *last_cell;
    Window edges = walk_to_cell(source, &cell, (Angles){run->h_deg[0], run->v_deg[0]});
    if (window_holds_all(edges, run->bounds)) {
        for (size_t i = 0; i < RUN_NODES; i++) {
            cd[i] = cd_in_cell(source, cell, edges, (Angles){run->h_deg[i], run->v_deg[i]});
        }
    } else {
        for (size_t i = 0; i < RUN_NODES; i++) {
            Angles own = {run->h_deg[i], run->v_deg[i]};
            edges = walk_to_cell(source, &cell, own);
            cd[i] = window_holds(scanned, own) ? cd_in_cell(source, cell, edges, own) : 0;
        }
    }
    *last_cell = cell;
}

/* Whether a source's angles are kept depends on which thread came first. So they give the same bits
 * when they are worked out afresh. */
static void sample_turned(GridSampler *sampler, const Distribution *source, NodeBox region,
                          float *cd)
{
    pthread_mutex_lock(&sampler->lock);
    const NodeRun *runs = kept_runs(sampler, source);
    pthread_mutex_unlock(&sampler->lock);
    Cell cell = {0};
    Window scanned = distribution_own_window(source);
    size_t width = region.right - region.left;
    for (size_t y = region.bottom; y < region.top; y++) {
        for (size_t x = region.left; x < region.right;) {
            size_t number = y * runs_in_row(sampler) + x / RUN_NODES;
            NodeRun found;
            if (!runs) {
                find_run(&found, sampler, source, number);
            }
            float run_cd[RUN_NODES];
            sample_run(run_cd, runs ? &runs[number] : &found, source, scanned, &cell);
            size_t count = MIN(RUN_NODES - x % RUN_NODES, region.right - x);
            float *to = cd + (y - region.bottom) * width + (x - region.left);
            if (count == RUN_NODES) { /* a copy of a fixed size is much the faster */
                memcpy(to, run_cd, sizeof run_cd);
            } else {
                memcpy(to, run_cd + x % RUN_NODES, count * sizeof *to);
            }
            x += count;
        }
    }
}

bool grid_sample(GridSampler *sampler, const Distribution *source, NodeBox region,
                 FloatList *memory, Distribution *on_grid, lid_error *error)
{
    *on_grid = (Distribution){
        .orientation = orientation_level(),
        .h = {sampler->h.deg + region.left, region.right - region.left},
        .v = {sampler->v.deg + region.bottom, region.top - region.bottom},
        .cd = source->cd,
    };
    if (distribution_same_nodes(on_grid, source)) {
        return true;
    }
    if (!LIST_RESERVE(*memory, distribution_size(on_grid))) {
        return lid_fail_memory(error);
    }
    on_grid->cd = memory->items;
    if (!distribution_is_upright(source)) {
        sample_turned(sampler, source, region, on_grid->cd);
        return true;
    }
    memset(on_grid->cd, 0, distribution_size(on_grid) * sizeof *on_grid->cd);
    return distribution_add(on_grid, source, 1, error);
}
