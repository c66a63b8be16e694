#include "formats/lamp/container/lamp_parts.h"

#include "core/maths.h"
#include "core/nodes.h"
#include "formats/lamp/lamp_colour.h"

#include <string.h>

/* These affect only size and speed. */
enum {
    LEAST_NODES_TO_SPLIT = 1 << 19,
    LEAST_GAIN = 2,
    FINEST_CELL_LOG2 = -24 /* in square degrees */
};

enum {
    WIDE,
    FINE
};

/* Sources whose finest cell is below `cell_deg2` go into the fine part. */
typedef struct Split {
    double cell_deg2;
    lid_grid grids[LID_MAX_PARTS];
    double nodes; /* of both grids; infinite if a part is empty */
} Split;

static size_t part_of(const LampSource *source, double cell_deg2)
{
    const Footprint *footprint = &source->footprint;
    return footprint->h.least_step_deg * footprint->v.least_step_deg < cell_deg2 ? FINE : WIDE;
}

static double nodes_of(const lid_grid *grid)
{
    return (double)grid->width * grid->height;
}

static Split split_at(const Lamp *lamp, double cell_deg2)
{
    Footprint footprints[LID_MAX_PARTS] = {0};
    size_t counts[LID_MAX_PARTS] = {0};
    for (size_t i = 0; i < lamp->sources.count; i++) {
        const LampSource *source = &lamp->sources.items[i];
        size_t part = part_of(source, cell_deg2);
        if (source_has_cookie(source)) {
            footprints[part] = counts[part]++ ? footprint_union(footprints[part], source->footprint)
                                              : source->footprint;
        }
    }
    Split split = {.cell_deg2 = cell_deg2, .nodes = INFINITY};
    if (counts[WIDE] > 0 && counts[FINE] > 0) {
        split.grids[WIDE] = footprint_grid(footprints[WIDE]);
        split.grids[FINE] = footprint_grid(footprints[FINE]);
        split.nodes = nodes_of(&split.grids[WIDE]) + nodes_of(&split.grids[FINE]);
    }
    return split;
}

static Split best_split(const Lamp *lamp)
{
    Split best = {.nodes = INFINITY};
    for (int power = FINEST_CELL_LOG2; power <= 0; power++) {
        /* A step such as 1/4° must not fall on the border, where rounding would decide. */
        Split split = split_at(lamp, ldexp(0.9, power));
        best = split.nodes < best.nodes ? split : best;
    }
    return best;
}

/* The parts' errors add up, so they divide the lamp's absolute tolerance between them. */
static bool add_part(LampParts *parts, const Lamp *lamp, const lid_grid *grid,
                     lid_tolerance tolerance, lid_error *error)
{
    tolerance.absolute_cd /= LID_MAX_PARTS;
    Lamp *part = &parts->lamps[parts->count++];
    *part = (Lamp){
        .path = lamp->path, .container = lamp->container, .grid = *grid, .tolerance = tolerance};
    part->modes = lamp->modes;
    if (!LIST_RESERVE(part->sources, lamp->sources.count)) {
        return lid_fail_memory(error);
    }
    part->sources.count = lamp->sources.count;
    memcpy(part->sources.items, lamp->sources.items, lamp->sources.count * sizeof(LampSource));
    return true;
}

static void leave_out(LampSource *source)
{
    source->is_left_out = true;
    source->name = "";
}

bool lamp_parts_choose(LampParts *parts, const Lamp *lamp, const lid_grid *grid,
                       lid_tolerance tolerance, lid_error *error)
{
    *parts = (LampParts){0};
    if (nodes_of(grid) < LEAST_NODES_TO_SPLIT ||
        lamp_count_colours(lamp, LID_COLOUR_OVER_ANGLE) > 0) {
        return true;
    }
    Split split = best_split(lamp);
    if (LEAST_GAIN * split.nodes > nodes_of(grid)) {
        return true;
    }
    for (size_t part = 0; part < LID_MAX_PARTS; part++) {
        if (!add_part(parts, lamp, &split.grids[part], tolerance, error)) {
            return false;
        }
        for (size_t i = 0; i < lamp->sources.count; i++) {
            LampSource *source = &parts->lamps[part].sources.items[i];
            if (!source_has_cookie(source) || part_of(source, split.cell_deg2) != part) {
                leave_out(source);
            }
        }
    }
    return true;
}

/* Cookies are compared only on their grid, so light outside it would be lost unnoticed. */
static bool grid_holds_sources(const Lamp *part)
{
    for (size_t i = 0; i < part->sources.count; i++) {
        const LampSource *source = &part->sources.items[i];
        if (source_has_cookie(source) &&
            !window_holds_all(grid_window(&part->grid), source->footprint.window)) {
            return false;
        }
    }
    return true;
}

/* A part is held to the lamp's promise, whatever tolerance it states itself. */
bool lamp_parts_of_file(LampParts *parts, const Lamp *lamp, lid_error *error)
{
    *parts = (LampParts){0};
    for (size_t part = 0; part < lid_part_count(lamp->cookies); part++) {
        const lid_lamp *cookies = lid_part_at(lamp->cookies, part);
        if (!add_part(parts, lamp, lid_lamp_grid(cookies), lamp->tolerance, error)) {
            return false;
        }
        parts->lamps[part].cookies = (lid_lamp *)cookies;
        /* The fine part's names decide for both, so that each source is expected in just one. */
        for (size_t i = 0; i < lamp->sources.count; i++) {
            bool is_fine = lid_source_name(lid_part_at(lamp->cookies, FINE), i)[0] != '\0';
            if (is_fine != (part == FINE)) {
                leave_out(&parts->lamps[part].sources.items[i]);
            }
        }
        if (!grid_holds_sources(&parts->lamps[part])) {
            return lid_fail_damaged(error, lamp->container, "a part's grid cuts a source off");
        }
    }
    return true;
}

void lamp_parts_free(LampParts *parts)
{
    for (size_t part = 0; part < parts->count; part++) {
        free(parts->lamps[part].sources.items);
        free(parts->lamps[part].warnings.items);
    }
    *parts = (LampParts){0};
}
