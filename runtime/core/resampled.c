#include "core/resampled.h"

#include "core/cookie_probe.h"
#include "core/reading/cookies.h"

#include <stdlib.h>

typedef struct Source {
    const lid_grid *grid;
    lid_cookies cookie;
} Source;

static Source source_of(const lid_layers *layers, size_t source)
{
    size_t layer = layers->of_source[source] == LID_NO_LAYER ? 0 : layers->of_source[source];
    return (Source){&layers->grids[layer], lid_cookie_of(&layers->cookies[layer], source)};
}

/* Enlarging spreads a patch by up to one cell of its level. */
static NodeBox nodes_reached(const lid_grid *grid, const Source *source)
{
    NodeBox own = {0};
    for (size_t i = 0; i < source->cookie.patch_count; i++) {
        own = node_box_union(own, lid_patch_nodes(&source->cookie.patches[i], source->grid, 1));
    }
    return node_box_is_empty(own) ? own : grid_nodes_in(grid, node_box_window(source->grid, own));
}

static size_t place_patches(lid_cookies *resampled, lid_patch *patches, const lid_grid *grid,
                            const lid_layers *layers, size_t source_count)
{
    size_t texel_count = 0;
    for (size_t i = 0; i < source_count && texel_count <= LID_MAX_TEXELS; i++) {
        Source source = source_of(layers, i);
        NodeBox box = nodes_reached(grid, &source);
        if (!node_box_is_empty(box)) {
            lid_patch patch = {.source = (uint32_t)i,
                               .first_texel = (uint32_t)texel_count,
                               .x = (uint16_t)box.left,
                               .y = (uint16_t)box.bottom,
                               .width = (uint16_t)(box.right - box.left),
                               .height = (uint16_t)(box.top - box.bottom),
                               .scale_cd = 1};
            patches[resampled->patch_count++] = patch;
            texel_count += (size_t)lid_patch_stride(patch.width) * patch.height;
        }
    }
    return texel_count;
}

static void fill_patch(float *texels, const lid_patch *patch, const lid_grid *grid,
                       const Source *source, float *sources_cd)
{
    for (size_t y = 0; y < patch->height; y++) {
        float *row = texels + patch->first_texel + y * lid_patch_stride(patch->width);
        for (size_t x = 0; x < patch->width; x++) {
            sources_cd[patch->source] = 0;
            lid_cookies_add_at(&source->cookie, source->grid,
                               grid_angles(grid, patch->x + x, patch->y + y), sources_cd);
            row[x] = sources_cd[patch->source];
        }
    }
}

bool lid_cookies_resample(lid_cookies *resampled, const lid_grid *grid, const lid_layers *layers,
                          size_t source_count)
{
    lid_patch *patches = calloc(source_count, sizeof *patches);
    *resampled = (lid_cookies){.format = LID_TEXEL_FLOAT, .level_count = 1, .patches = patches};
    if (!patches) {
        return false;
    }
    size_t texel_count = place_patches(resampled, patches, grid, layers, source_count);
    float *texels =
        texel_count <= LID_MAX_TEXELS ? lid_cookies_allocate(resampled, texel_count) : NULL;
    float *sources_cd = texels ? calloc(source_count, sizeof *sources_cd) : NULL;
    if (!sources_cd) {
        return false;
    }
    for (size_t i = 0; i < resampled->patch_count; i++) {
        Source source = source_of(layers, patches[i].source);
        fill_patch(texels, &patches[i], grid, &source, sources_cd);
    }
    free(sources_cd);
    return true;
}
