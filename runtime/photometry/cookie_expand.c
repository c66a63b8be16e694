#include "photometry/cookie_expand.h"

#include "base/maths.h"
#include "core/kernels.h"
#include "core/reading/cookies.h"

NodeBox pyramid_region(NodeBox window, const lid_grid *grid, uint32_t level_count)
{
    uint32_t cell = 1U << (level_count - 1);
    uint32_t margin = level_count > 1 ? 2 * cell : 1;
    return (NodeBox){
        .left = (window.left - MIN(window.left, margin)) / cell * cell,
        .bottom = (window.bottom - MIN(window.bottom, margin)) / cell * cell,
        .right = MIN((window.right + margin + cell - 1) / cell * cell, grid->width),
        .top = MIN((window.top + margin + cell - 1) / cell * cell, grid->height),
    };
}

static NodeBox region_of(const lid_cookies *cookie, const lid_grid *grid, NodeBox box)
{
    for (size_t i = 0; i < cookie->patch_count; i++) {
        box = node_box_union(box, lid_patch_nodes(&cookie->patches[i], grid, 0));
    }
    return pyramid_region(node_box_is_empty(box) ? (NodeBox){0, 0, 1, 1} : box, grid,
                          cookie->level_count);
}

static void add_level(lid_plane plane, const lid_cookies *cookie, uint32_t level, NodeBox region)
{
    const float full_current = 1;
    for (size_t i = 0; i < cookie->patch_count; i++) {
        lid_patch moved = cookie->patches[i];
        moved.source = 0;
        moved.x = (uint16_t)(moved.x - (region.left >> moved.level));
        moved.y = (uint16_t)(moved.y - (region.bottom >> moved.level));
        lid_cookies single = *cookie;
        single.patches = &moved;
        single.patch_count = 1;
        lid_kernels_best()->add_patches(plane, &single, level, &full_current);
    }
}

/* Clamps to zero, as rounding can leave a dark node slightly negative. */
static void copy_lit(Distribution *table, const float *cd)
{
    for (size_t i = 0; i < distribution_size(table); i++) {
        table->cd[i] = cd[i] > 0 ? cd[i] : 0;
    }
}

static bool rebuild(Distribution *table, const lid_cookies *cookie, NodeBox region)
{
    lid_plane whole = {NULL, region.right - region.left, region.top - region.bottom};
    size_t plane_size = distribution_size(table) + LID_PLANE_SLACK;
    float *memory = calloc(2 * plane_size + lid_enlarge_scratch(whole), sizeof(float));
    if (!memory) {
        return false;
    }
    lid_plane coarser = {0};
    for (uint32_t level = cookie->level_count; level-- > 0;) {
        lid_plane plane = {memory + level % 2 * plane_size, lid_level_side(whole.width, level),
                           lid_level_side(whole.height, level)};
        if (coarser.cd) {
            lid_kernels_best()->enlarge(plane, coarser, memory + 2 * plane_size);
        }
        add_level(plane, cookie, level, region);
        coarser = plane;
    }
    copy_lit(table, memory);
    free(memory);
    return true;
}

bool cookie_expand(Distribution *table, const lid_lamp *layer, size_t source, NodeBox at_least,
                   lid_error *error)
{
    lid_cookies cookie = lid_cookie_of(lid_lamp_cookies(layer), source);
    lid_grid covered = *lid_lamp_grid(layer);
    NodeBox region = region_of(&cookie, &covered, at_least);
    covered.width = region.right - region.left;
    covered.height = region.top - region.bottom;
    covered.h_first_deg += covered.h_step_deg * region.left;
    covered.v_first_deg += covered.v_step_deg * region.bottom;
    if (!distribution_create_on_grid(table, &covered, error)) {
        return false;
    }
    if (!rebuild(table, &cookie, region)) {
        distribution_free(table);
        return lid_fail_memory(error);
    }
    return true;
}
