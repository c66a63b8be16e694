#include "render/gpu/combine.h"

#include "core/maths.h"

static bool create_levels(GlCookies *cookies, lid_error *error)
{
    const lid_grid *grid = lid_lamp_grid(cookies->lamp);
    GLint largest = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
    if (MAX(grid->width, grid->height) > (uint32_t)largest) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "the lamp needs a texture of %u x %u, and this card's largest is %d",
                           grid->width, grid->height, largest);
    }
    for (uint32_t level = 1; level < cookies->level_count; level++) {
        target_resize(&cookies->levels[level], cookies->format,
                      (int)lid_level_side(grid->width, level),
                      (int)lid_level_side(grid->height, level), 0);
    }
    return true;
}

static bool create_scratch(Tinted **weights, const lid_lamp *lamp, lid_error *error)
{
    *weights = calloc(lid_source_count(lamp), sizeof **weights);
    return *weights || lid_fail_memory(error);
}

bool gl_cookies_create(GlCookies *cookies, const lid_lamp *lamp, lid_error *error)
{
    bool has_colour = lid_lamp_colours(lamp) != NULL;
    const lid_lamp *excess = lid_lamp_colour_excess(lamp);
    *cookies = (GlCookies){
        .lamp = lamp,
        .format = has_colour ? GL_RGBA32F : GL_R32F,
        .level_count = MAX(lid_lamp_cookies(lamp)->level_count,
                           excess ? lid_lamp_cookies(excess)->level_count : 1),
    };
    bool ok = create_levels(cookies, error) &&
              gl_patches_create(&cookies->own, lamp, has_colour, error) &&
              (has_colour ? create_scratch(&cookies->tinted_weights, lamp, error)
                          : top_levels_create(&cookies->top, lamp) || lid_fail_memory(error));
    if (ok && excess) {
        ok = gl_patches_create(&cookies->excess, excess, true, error) &&
             create_scratch(&cookies->excess_weights, excess, error);
    }
    return ok;
}

void gl_cookies_free(GlCookies *cookies)
{
    for (size_t level = 0; level < COUNT_OF(cookies->levels); level++) {
        target_free(&cookies->levels[level]);
    }
    top_levels_free(&cookies->top);
    gl_patches_free(&cookies->own);
    gl_patches_free(&cookies->excess);
    free(cookies->tinted_weights);
    free(cookies->excess_weights);
    *cookies = (GlCookies){0};
}

static Tinted weighted(lid_xyz light, float weight)
{
    Tinted full = tinted_of(light);
    float share = weight > 0 ? weight : 0;
    return (Tinted){share * full.cd, share * full.more_red_cd, share * full.more_blue_cd,
                    share * full.known_cd};
}

static void set_tinted_weights(const GlCookies *cookies, const float *weights)
{
    const lid_colour *colours = lid_lamp_colours(cookies->lamp);
    size_t excess_count = 0;
    for (size_t i = 0; i < lid_source_count(cookies->lamp); i++) {
        cookies->tinted_weights[i] = weighted(lid_xyz_of(colours[i]), weights[i]);
        if (colours[i].kind == LID_COLOUR_OVER_ANGLE) {
            cookies->excess_weights[excess_count++] = weighted((lid_xyz){.x_cd = 1}, weights[i]);
            cookies->excess_weights[excess_count++] = weighted((lid_xyz){.z_cd = 1}, weights[i]);
        }
    }
    gl_patches_set_weights(&cookies->own, cookies->tinted_weights);
    if (excess_count > 0) {
        gl_patches_set_weights(&cookies->excess, cookies->excess_weights);
    }
}

static void start_level(Gl *gl, const GlCookies *cookies, uint32_t level)
{
    if (level + 1 == cookies->level_count) {
        glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
        return;
    }
    gl_use(gl, "enlarge.vert", "level_start.frag", "");
    gl_texture(gl, "coarser", cookies->levels[level + 1].texture);
    gl_draw_screen(gl);
}

void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam)
{
    const lid_grid *grid = lid_lamp_grid(cookies->lamp);
    target_resize(beam, cookies->format, (int)grid->width, (int)grid->height, 0);
    if (cookies->tinted_weights) {
        set_tinted_weights(cookies, weights);
    } else {
        gl_patches_set_weights(&cookies->own, weights);
    }
    uint32_t levels_left = cookies->level_count;
    if (cookies->top.sum) {
        levels_left = cookies->top.first;
        top_levels_combine(&cookies->top, weights, &cookies->levels[levels_left]);
    }
    for (uint32_t level = levels_left; level-- > 0;) {
        const Target *target = level > 0 ? &cookies->levels[level] : beam;
        target_bind(target);
        start_level(gl, cookies, level);
        gl_patches_add(gl, &cookies->own, level, target);
        gl_patches_add(gl, &cookies->excess, level, target);
    }
}
