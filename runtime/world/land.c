#include "world/land.h"

#include "base/maths.h"
#include "world/land_fit.h"

/* Quarters that differ from their square by less than this are dropped, so level land is cheap. */
#define SAME_HEIGHT_M 0.002

/* The shares run from 0 to 1 across the node. */
static double height_within(const LandNode *node, double east, double north)
{
    double off_diagonal_m = east > north ? node->corners_m[0][1] : node->corners_m[1][0];
    return (1 - MAX(east, north)) * node->corners_m[0][0] + fabs(east - north) * off_diagonal_m +
           MIN(east, north) * node->corners_m[1][1];
}

/* Adds the node's four quarters if a road is near. A post that no road changes stays on the node's
 * own triangles, so the quarters still meet a neighbour that is not split. */
static bool split(Land *land, const LandFit *fit, size_t index, PostPlace place)
{
    double heights_m[3][3];
    bool is_near_road = false;
    for (uint32_t north = 0; north < 3; north++) {
        for (uint32_t east = 0; east < 3; east++) {
            PostPlace post = {place.level - 1, 2 * place.east + east, 2 * place.north + north};
            heights_m[north][east] =
                height_within(&land->nodes.items[index], east / 2.0, north / 2.0);
            is_near_road |= land_fit_refine(fit, post, &heights_m[north][east]);
        }
    }
    if (!is_near_road) {
        return true;
    }
    land->nodes.items[index].children = (uint32_t)land->nodes.count;
    for (unsigned quarter = 0; quarter < 4; quarter++) {
        LandNode child = {0};
        for (unsigned corner = 0; corner < 4; corner++) {
            child.corners_m[corner / 2][corner % 2] =
                (float)heights_m[quarter / 2 + corner / 2][quarter % 2 + corner % 2];
        }
        if (!LIST_PUSH(land->nodes, child)) {
            return false;
        }
    }
    return true;
}

static bool quarters_add_nothing(const Land *land, const LandNode *node)
{
    for (unsigned quarter = 0; quarter < 4; quarter++) {
        const LandNode *child = &land->nodes.items[node->children + quarter];
        for (unsigned corner = 0; corner < 4; corner++) {
            unsigned east = quarter % 2 + corner % 2;
            unsigned north = quarter / 2 + corner / 2;
            double change_m = child->corners_m[corner / 2][corner % 2] -
                              height_within(node, east / 2.0, north / 2.0);
            if (child->children || fabs(change_m) > SAME_HEIGHT_M) {
                return false;
            }
        }
    }
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): it goes down one level each time, of at most 24. */
static bool grow(Land *land, const LandFit *fit, size_t index, PostPlace place)
{
    if (place.level > 0 && !split(land, fit, index, place)) {
        return false;
    }
    uint32_t children = land->nodes.items[index].children;
    for (uint32_t quarter = 0; children && quarter < 4; quarter++) {
        PostPlace part = {place.level - 1, 2 * place.east + quarter % 2,
                          2 * place.north + quarter / 2};
        if (!grow(land, fit, children + quarter, part)) {
            return false;
        }
    }
    LandNode *node = &land->nodes.items[index];
    if (children && quarters_add_nothing(land, node)) {
        land->nodes.count = children;
        node->children = 0;
    }
    node->top_m = -INFINITY;
    for (unsigned i = 0; i < 4; i++) {
        node->top_m = fmaxf(node->top_m, node->children ? land->nodes.items[children + i].top_m
                                                        : node->corners_m[i / 2][i % 2]);
    }
    return true;
}

static bool build_nodes(Land *land, lid_error *error)
{
    LandFit fit;
    bool ok = land_fit_build(&fit, &land->paving, error);
    if (ok) {
        float far_m = (float)fit.mean_height_m;
        LandNode root = {.corners_m = {{far_m, far_m}, {far_m, far_m}}};
        land->root =
            (LandSquare){0, fit.west_m, fit.south_m, ldexp(LAND_SPACING_M, (int)fit.top_level)};
        ok = (LIST_PUSH(land->nodes, root) && grow(land, &fit, 0, (PostPlace){fit.top_level})) ||
             lid_fail_memory(error);
    }
    land_fit_free(&fit);
    return ok;
}

Land *land_create(const RoadNetwork *network, lid_error *error)
{
    Land *land = calloc(1, sizeof *land);
    bool ok = ((land && paving_build(&land->paving, network)) || lid_fail_memory(error)) &&
              build_nodes(land, error) &&
              (slab_tree_build(&land->slabs, &land->paving) || lid_fail_memory(error));
    if (!ok) {
        land_destroy(land);
        return NULL;
    }
    return land;
}

void land_destroy(Land *land)
{
    if (land) {
        slab_tree_free(&land->slabs);
        paving_free(&land->paving);
        free(land->nodes.items);
        free(land);
    }
}

LandSquare land_quarter(const Land *land, LandSquare square, unsigned quarter)
{
    double side_m = square.side_m / 2;
    return (LandSquare){land->nodes.items[square.node].children + quarter,
                        square.west_m + (quarter & 1 ? side_m : 0),
                        square.south_m + (quarter & 2 ? side_m : 0), side_m};
}

double land_height(const Land *land, double x_m, double y_m)
{
    LandSquare square = land->root;
    while (land->nodes.items[square.node].children) {
        bool is_east = x_m >= square.west_m + square.side_m / 2;
        bool is_north = y_m >= square.south_m + square.side_m / 2;
        square = land_quarter(land, square, (is_east ? 1U : 0U) | (is_north ? 2U : 0U));
    }
    return height_within(&land->nodes.items[square.node],
                         CLAMP((x_m - square.west_m) / square.side_m, 0, 1),
                         CLAMP((y_m - square.south_m) / square.side_m, 0, 1));
}
