#include "render/gpu/top_levels.h"

#include "core/kernels.h"

/* These affect only speed. The texels take a CPU well under 0.1 ms. */
enum {
    MOST_NODES = 128 * 128,
    MOST_TEXELS = 1 << 18
};

static bool is_small_from(const lid_lamp *lamp, uint32_t level)
{
    const lid_grid *grid = lid_lamp_grid(lamp);
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    size_t texels = 0;
    for (size_t i = 0; i < cookies->patch_count; i++) {
        const lid_patch *patch = &cookies->patches[i];
        texels += patch->level >= level ? (size_t)patch->width * patch->height : 0;
    }
    return texels <= MOST_TEXELS &&
           lid_level_side(grid->width, level) * lid_level_side(grid->height, level) <= MOST_NODES;
}

bool top_levels_create(TopLevels *top, const lid_lamp *lamp)
{
    const lid_cookies *all = lid_lamp_cookies(lamp);
    *top = (TopLevels){.first = all->level_count};
    while (top->first > 1 && is_small_from(lamp, top->first - 1)) {
        top->first--;
    }
    if (top->first == all->level_count) {
        return true;
    }
    lid_patch *patches = calloc(all->patch_count + 1, sizeof *patches);
    size_t count = 0;
    for (size_t i = 0; patches && i < all->patch_count; i++) {
        if (all->patches[i].level >= top->first) {
            patches[count] = all->patches[i];
            patches[count++].level -= top->first;
        }
    }
    top->cookies = *all;
    top->cookies.patches = patches;
    top->cookies.patch_count = count;
    top->cookies.level_count -= top->first;
    top->grid.width = lid_level_side(lid_lamp_grid(lamp)->width, top->first);
    top->grid.height = lid_level_side(lid_lamp_grid(lamp)->height, top->first);
    top->sum = patches ? lid_beam_create_with(&top->grid, &top->cookies, lid_kernels_best()) : NULL;
    return top->sum != NULL;
}

void top_levels_free(TopLevels *top)
{
    lid_beam_destroy(top->sum);
    free((void *)top->cookies.patches);
    *top = (TopLevels){0};
}

void top_levels_combine(const TopLevels *top, const float *weights, const Target *target)
{
    lid_beam_combine(top->sum, weights);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, target->width, target->height, GL_RED, GL_FLOAT,
                    lid_beam_texels(top->sum));
}
