/* Cookies on a grid as a layer of a beam: their weighted sum, which is bilinear between the nodes.
 */
#include "core/layer_beam.h"
#include "core/nearby.h"

#include <math.h>
#include <stdlib.h>

/* So that an edge angle, rounded to a float, is still inside. */
#define EDGE_SLACK_DEG 1e-5

typedef struct GridLayer {
    lid_layer_beam layer;
    const lid_grid *grid;
    const lid_cookies *cookies;
    const lid_kernels *kernels;
    lid_region region;
    lid_nearby nearby; /* zeroed if the layer keeps no base */
    const float *cd;   /* the last sum: the region's finest level */
} GridLayer;

static NodeBox nodes_needed(const lid_grid *grid, const Window *needed)
{
    return grid_nodes_in(grid, window_widened(*needed, grid->h_step_deg, grid->v_step_deg));
}

static void combine(lid_layer_beam *layer, const float *weights, const Window *needed)
{
    GridLayer *own = (GridLayer *)layer;
    if (needed) {
        lid_region_combine(&own->region, own->cookies, weights, nodes_needed(own->grid, needed));
    } else {
        lid_region_combine_whole(&own->region, own->cookies, own->kernels, weights);
    }
}

static void show_base(lid_layer_beam *layer, const float *dimmed, const Window *needed)
{
    GridLayer *own = (GridLayer *)layer;
    lid_nearby_show(&own->nearby, dimmed, &own->region, nodes_needed(own->grid, needed));
}

static void set_base(lid_layer_beam *layer, const float *weights)
{
    lid_nearby_move(&((GridLayer *)layer)->nearby, weights);
}

/* An angle lies `share` of the way from node `first` to the next. */
typedef struct Cell {
    size_t first;
    double share;
} Cell;

static bool find_cell(Cell *cell, double offset_deg, double step_deg, uint32_t count)
{
    double last = count - 1;
    if (!(offset_deg >= -EDGE_SLACK_DEG && offset_deg <= last * step_deg + EDGE_SLACK_DEG)) {
        return false;
    }
    double node = CLAMP(offset_deg / step_deg, 0, last);
    cell->first = node < last ? (size_t)node : count - 2;
    cell->share = node - (double)cell->first;
    return true;
}

static double candela(const lid_layer_beam *layer, Angles at)
{
    const GridLayer *own = (const GridLayer *)layer;
    const lid_grid *grid = own->grid;
    Cell x;
    Cell y;
    if (!find_cell(&x, at.h_deg - grid->h_first_deg, grid->h_step_deg, grid->width) ||
        !find_cell(&y, at.v_deg - grid->v_first_deg, grid->v_step_deg, grid->height)) {
        return 0;
    }
    const float *lower = own->cd + y.first * grid->width + x.first;
    const float *upper = lower + grid->width;
    double cd = mix(mix(lower[0], lower[1], x.share), mix(upper[0], upper[1], x.share), y.share);
    /* Rounding can leave a dark node slightly negative. */
    return MAX(cd, 0);
}

static bool find_node(size_t *node, double offset_deg, double step_deg, uint32_t count)
{
    *node = (size_t)CLAMP(offset_deg / step_deg + 0.5, 0, count - 1);
    return fabs((double)*node * step_deg - offset_deg) <= SAME_ANGLE_DEG;
}

/* The grid's own values if each direction of the row is one of its nodes, and otherwise NULL. */
static const float *nodes_of_row(const GridLayer *own, const lid_row *row)
{
    const lid_grid *grid = own->grid;
    Angles first = lid_row_angles(row, 0);
    Angles last = lid_row_angles(row, row->count - 1);
    size_t left = 0;
    size_t right = 0;
    size_t y = 0;
    bool is_on_nodes =
        row->h_step_deg == grid->h_step_deg &&
        find_node(&left, first.h_deg - grid->h_first_deg, grid->h_step_deg, grid->width) &&
        find_node(&right, last.h_deg - grid->h_first_deg, grid->h_step_deg, grid->width) &&
        find_node(&y, first.v_deg - grid->v_first_deg, grid->v_step_deg, grid->height) &&
        right - left + 1 == row->count;
    return is_on_nodes ? own->cd + y * grid->width + left : NULL;
}

static void add_row(const lid_layer_beam *layer, const lid_row *row, float *cd)
{
    const float *nodes_cd = nodes_of_row((const GridLayer *)layer, row);
    if (nodes_cd) {
        lid_add_values(cd, nodes_cd, row->count);
        return;
    }
    for (size_t i = 0; i < row->count; i++) {
        cd[i] += (float)candela(layer, lid_row_angles(row, i));
    }
}

static void destroy(lid_layer_beam *layer)
{
    GridLayer *own = (GridLayer *)layer;
    lid_nearby_free(&own->nearby);
    lid_region_free(&own->region);
    free(own);
}

lid_layer_beam *lid_grid_layer_create(const lid_grid *grid, const lid_cookies *cookies,
                                      const lid_kernels *kernels, bool keeps_base)
{
    static const lid_layer_kind kind = {combine, set_base, show_base, candela, add_row, destroy};
    GridLayer *own = malloc(sizeof *own);
    if (!own) {
        return NULL;
    }
    *own = (GridLayer){{&kind}, grid, cookies, kernels};
    if (!lid_region_create(&own->region, grid, cookies->level_count) ||
        (keeps_base && !lid_nearby_create(&own->nearby, grid, cookies))) {
        destroy(&own->layer);
        return NULL;
    }
    own->cd = own->region.levels[0].cd;
    return &own->layer;
}

const float *lid_grid_layer_texels(const lid_layer_beam *layer)
{
    return ((const GridLayer *)layer)->cd;
}
