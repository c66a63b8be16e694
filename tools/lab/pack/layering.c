/* One grid for a fine module inside a wide beam has to be wide and fine at once, and is then either
 * huge or too coarse. A grid for each kind of source is neither, but every look-up pays for each.
 *
 * So the sources are first sorted into kinds by their steps and extents, with a group for each
 * kind. Then the two groups that are cheapest to join are joined, again and again, for as long as
 * that pays and loses nothing, or there are more groups than layers. */
#include "tools/lab/pack/layering.h"

#include "base/nodes.h"
#include "core/lamp.h"
#include "photometry/imager/imager.h"
#include "tools/lab/pack/cookies/cookie_fit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_KINDS = 32, /* a further source goes to the kind that is most like it */
    KIND_TRAITS = 5
};

/* Costs are counted in texels. These affect only size and speed. */
#define LAYER_COST 524288.0
#define EDGE_COST 4.0  /* of a node on a source's outline, where that lies inside the grid */
#define LOSS_COST 1e15 /* more than any size */

typedef struct Kind {
    double traits[KIND_TRAITS];
    Footprint footprint;
    lid_grid own_grid;
    size_t source_count;
    double widths_deg, heights_deg; /* summed over its sources */
    size_t group;
} Kind;

typedef struct Kinds {
    Kind items[MOST_KINDS];
    size_t count;
} Kinds;

static double width_deg(Window window)
{
    return window.right_deg - window.left_deg;
}

static double height_deg(Window window)
{
    return window.top_deg - window.bottom_deg;
}

/* Steps count as different from a tenth apart, and extents from a factor of two. */
static Kind kind_of(const Footprint *own)
{
    return (Kind){{own->upright, round(8 * log2(own->h.least_step_deg)),
                   round(8 * log2(own->v.least_step_deg)), round(log2(width_deg(own->window))),
                   round(log2(height_deg(own->window)))},
                  *own};
}

static size_t sort_into_kind(Kinds *kinds, const Footprint *footprint)
{
    Kind own = kind_of(footprint);
    size_t nearest = 0;
    double least_distance = INFINITY;
    for (size_t i = 0; i < kinds->count; i++) {
        double distance = 0;
        for (size_t k = 0; k < KIND_TRAITS; k++) {
            distance += fabs(own.traits[k] - kinds->items[i].traits[k]);
        }
        if (distance < least_distance) {
            least_distance = distance;
            nearest = i;
        }
    }
    if (least_distance > 0 && kinds->count < MOST_KINDS) {
        nearest = own.group = kinds->count++;
        kinds->items[nearest] = own;
    }
    Kind *kind = &kinds->items[nearest];
    kind->footprint = footprint_union(kind->footprint, *footprint);
    kind->source_count++;
    kind->widths_deg += width_deg(footprint->window);
    kind->heights_deg += height_deg(footprint->window);
    return nearest;
}

/* The footprint of two groups together. False if either has no kind left. */
static bool footprint_of_groups(Footprint *all, const Kinds *kinds, size_t first, size_t second)
{
    bool has_first = false;
    bool has_second = false;
    for (const Kind *kind = kinds->items; kind < kinds->items + kinds->count; kind++) {
        if (kind->group == first || kind->group == second) {
            *all =
                has_first || has_second ? footprint_union(*all, kind->footprint) : kind->footprint;
            has_first |= kind->group == first;
            has_second |= kind->group == second;
        }
    }
    return has_first && has_second;
}

static bool is_whole_number(double value)
{
    return fabs(value - round(value)) < 1e-4;
}

/* 0 if an axis serves a kind as well as its own would, and more the coarser it is. A turned source
 * is resampled on any grid, so for that only the step counts. */
static double axis_loss(double own_step_deg, double step_deg, double offset_deg, bool is_upright)
{
    double ratio = step_deg / own_step_deg;
    if (!is_upright) {
        return fmax(ratio - 1.1, 0);
    }
    return ratio < 1.5 && is_whole_number(1 / ratio) && is_whole_number(offset_deg / step_deg)
               ? 0
               : ratio;
}

static double cost_on_grid(const Kind *kind, const lid_grid *grid)
{
    const lid_grid *own = &kind->own_grid;
    bool is_upright = kind->footprint.upright;
    double loss = axis_loss(own->h_step_deg, grid->h_step_deg, own->h_first_deg - grid->h_first_deg,
                            is_upright) +
                  axis_loss(own->v_step_deg, grid->v_step_deg, own->v_first_deg - grid->v_first_deg,
                            is_upright);
    Window window = grid_window(grid);
    double spanned_deg = (width_deg(window) + height_deg(window)) * (double)kind->source_count;
    bool ends_inside = kind->widths_deg + kind->heights_deg < 0.999 * spanned_deg;
    double outline_nodes =
        2 * (kind->widths_deg / grid->h_step_deg + kind->heights_deg / grid->v_step_deg);
    return LOSS_COST * loss + (ends_inside ? EDGE_COST * outline_nodes : 0);
}

/* The cost of one layer that holds both groups, which may be the same group. NaN if either has been
 * merged away. */
static double cost_of_groups(const Kinds *kinds, size_t first, size_t second)
{
    Footprint all;
    if (!footprint_of_groups(&all, kinds, first, second)) {
        return NAN;
    }
    lid_grid grid = footprint_grid(all);
    double cost = LAYER_COST + (double)grid_node_count(&grid);
    for (const Kind *kind = kinds->items; kind < kinds->items + kinds->count; kind++) {
        cost += kind->group == first || kind->group == second ? cost_on_grid(kind, &grid) : 0;
    }
    return cost;
}

typedef struct Join {
    size_t kept, dropped;
    double added_cost;
} Join;

static Join cheapest_join(const Kinds *kinds)
{
    double costs[MOST_KINDS];
    Join best = {.added_cost = INFINITY};
    for (size_t second = 0; second < kinds->count; second++) {
        costs[second] = cost_of_groups(kinds, second, second);
        for (size_t first = 0; first < second; first++) {
            double added_cost = cost_of_groups(kinds, first, second) - costs[first] - costs[second];
            best = added_cost < best.added_cost ? (Join){first, second, added_cost} : best;
        }
    }
    return best;
}

static void join_groups(Kinds *kinds)
{
    for (size_t count = kinds->count; count > 1; count--) {
        Join join = cheapest_join(kinds);
        if (join.added_cost > 0 && count <= LID_MAX_LAYERS) {
            return;
        }
        for (Kind *kind = kinds->items; kind < kinds->items + kinds->count; kind++) {
            kind->group = kind->group == join.dropped ? join.kept : kind->group;
        }
    }
}

static double area_deg2(const lid_grid *grid)
{
    return width_deg(grid_window(grid)) * height_deg(grid_window(grid));
}

/* Makes a layer of each group, the widest first. */
static void list_layers(Layering *layering, const Kinds *kinds, uint8_t *layer_of_group)
{
    size_t groups[LID_MAX_LAYERS];
    for (size_t group = 0; group < kinds->count; group++) {
        Footprint all;
        if (!footprint_of_groups(&all, kinds, group, group)) {
            continue;
        }
        lid_grid grid = footprint_grid(all);
        size_t place = layering->count++;
        for (; place > 0 && area_deg2(&layering->grids[place - 1]) < area_deg2(&grid); place--) {
            layering->grids[place] = layering->grids[place - 1];
            groups[place] = groups[place - 1];
        }
        layering->grids[place] = grid;
        groups[place] = group;
    }
    for (size_t i = 0; i < layering->count; i++) {
        layer_of_group[groups[i]] = (uint8_t)i;
    }
}

static Footprint footprint_of_lamp(const Lamp *lamp)
{
    Footprint all = lamp->sources.items[0].footprint;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        const LampSource *source = &lamp->sources.items[i];
        all = footprint_union(all, source->footprint);
        all = source->imager ? footprint_union(all, footprint_of(&source->imager->off)) : all;
    }
    return all;
}

/* Adds whole steps at both ends of an axis, to reach these angles. False if it cannot. */
static bool extend_axis(double *first_deg, uint32_t *count, double step_deg, double low_deg,
                        double high_deg, double limit_deg)
{
    double before = fmax(ceil((*first_deg - low_deg - SAME_ANGLE_DEG) / step_deg), 0);
    double last = fmax(ceil((high_deg - *first_deg - SAME_ANGLE_DEG) / step_deg), *count - 1);
    bool fits = before + last < LID_MAX_GRID_SIDE && *first_deg - before * step_deg >= -limit_deg &&
                *first_deg + last * step_deg <= limit_deg;
    *first_deg -= before * step_deg;
    *count = fits ? (uint32_t)(before + last) + 1 : 0;
    return fits;
}

/* Widens the grid to span the imagers. It keeps its step where it can, since an imager has finer
 * tables of its own. */
static lid_grid widened_for_imagers(lid_grid grid, Footprint all)
{
    Window window = all.window;
    bool keeps_step = extend_axis(&grid.h_first_deg, &grid.width, grid.h_step_deg, window.left_deg,
                                  window.right_deg, 180) &&
                      extend_axis(&grid.v_first_deg, &grid.height, grid.v_step_deg,
                                  window.bottom_deg, window.top_deg, 90) &&
                      grid.width * grid.height <= LID_MAX_GRID_NODES / 4;
    return keeps_step ? grid : footprint_grid(all);
}

static lid_grid round_grid(Window window, double step_deg)
{
    double left = floor(window.left_deg / step_deg + 1e-6);
    double bottom = floor(window.bottom_deg / step_deg + 1e-6);
    return (lid_grid){(uint32_t)fmax(ceil(window.right_deg / step_deg - 1e-6) - left, 1) + 1,
                      (uint32_t)fmax(ceil(window.top_deg / step_deg - 1e-6) - bottom, 1) + 1,
                      left * step_deg,
                      step_deg,
                      bottom * step_deg,
                      step_deg};
}

/* What lid_lamp_grid gives for a layered lamp: the finest round step at which sampling the beam,
 * and each source in turn, stays affordable. */
static lid_grid overview_grid(const Kinds *kinds, Window window)
{
    static const double steps_deg[] = {0.01, 0.02, 0.025, 0.05, 0.1, 0.2, 0.25, 0.5, 1, 2, 5, 10};
    const double most_nodes = 1 << 19;
    const double most_texels = 1 << 24;
    lid_grid grid = {0};
    for (size_t i = 0; i < COUNT_OF(steps_deg); i++) {
        grid = round_grid(window, steps_deg[i]);
        double texels = 0;
        for (const Kind *kind = kinds->items; kind < kinds->items + kinds->count; kind++) {
            texels += kind->widths_deg * kind->heights_deg / (double)kind->source_count /
                      square(steps_deg[i]);
        }
        if (MAX(grid.width, grid.height) <= LID_MAX_GRID_SIDE &&
            (double)grid_node_count(&grid) <= most_nodes && texels <= most_texels) {
            break;
        }
    }
    return grid;
}

bool layering_choose(Layering *layering, const Lamp *lamp, lid_error *error)
{
    const LampSource *sources = lamp->sources.items;
    *layering = (Layering){.of_source = calloc(lamp->sources.count, 1)};
    if (!layering->of_source) {
        return lid_fail_memory(error);
    }
    Kinds kinds = {0};
    for (size_t i = 0; i < lamp->sources.count; i++) {
        layering->of_source[i] =
            (uint8_t)(sources[i].imager ? LID_NO_LAYER
                                        : sort_into_kind(&kinds, &sources[i].footprint));
    }
    for (size_t i = 0; i < kinds.count; i++) {
        kinds.items[i].own_grid = footprint_grid(kinds.items[i].footprint);
    }
    join_groups(&kinds);
    uint8_t layer_of_group[MOST_KINDS] = {0};
    list_layers(layering, &kinds, layer_of_group);
    for (size_t i = 0; i < lamp->sources.count; i++) {
        uint8_t *layer = &layering->of_source[i];
        *layer = *layer == LID_NO_LAYER ? *layer : layer_of_group[kinds.items[*layer].group];
    }
    Footprint all = footprint_of_lamp(lamp);
    if (layering->count > 1) {
        layering->whole = overview_grid(&kinds, all.window);
        return true;
    }
    if (lamp_imager_count(lamp) > 0) {
        layering->grids[0] = layering->count > 0 ? widened_for_imagers(layering->grids[0], all)
                                                 : footprint_grid(all);
    }
    layering->count = 1;
    layering->whole = layering->grids[0];
    return true;
}

bool layering_of_cookies(Layering *layering, const lid_lamp *cookies, lid_error *error)
{
    const lid_layers *stored = &cookies->contents->layers;
    *layering = (Layering){*lid_lamp_grid(cookies), stored->count,
                           .of_source = malloc(lid_source_count(cookies))};
    if (!layering->of_source) {
        return lid_fail_memory(error);
    }
    memcpy(layering->grids, stored->grids, sizeof layering->grids);
    memcpy(layering->of_source, stored->of_source, lid_source_count(cookies));
    return true;
}

bool layering_of_excess(Layering *excess, const Layering *layering, const Lamp *lamp,
                        lid_error *error)
{
    *excess = *layering;
    uint8_t *next = excess->of_source = calloc(lamp->sources.count, 2);
    for (size_t i = 0; next && i < lamp->sources.count; i++) {
        if (lamp->sources.items[i].colour.kind == LID_COLOUR_OVER_ANGLE) {
            *next++ = layering->of_source[i];
            *next++ = layering->of_source[i];
        }
    }
    return excess->of_source || lid_fail_memory(error);
}

void layering_free(Layering *layering)
{
    free(layering->of_source);
    *layering = (Layering){0};
}

lid_tolerance layer_beam_tolerance(LampLayer layer, lid_tolerance of_cookie)
{
    lid_tolerance tolerance = beam_tolerance(of_cookie);
    tolerance.absolute_cd /= (double)layer.layering->count;
    return tolerance;
}
