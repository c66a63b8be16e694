#include "render/passes/bloom.h"

#include "base/maths.h"

void bloom_resize(Bloom *bloom, int width, int height)
{
    bool is_last = false;
    for (int level = 0; level < MAX_BLOOM_LEVELS && !is_last; level++) {
        int margins = 2 * BLOOM_MARGIN;
        target_resize(&bloom->down[level], GL_RGBA32F, width + margins, height + margins, 0);
        target_resize(&bloom->up[level], GL_RGBA32F, width + margins, height + margins, 0);
        bloom->level_count = level + 1;
        is_last = width == 1 && height == 1;
        width = (width + 1) / 2;
        height = (height + 1) / 2;
    }
}

void bloom_free(Bloom *bloom)
{
    for (size_t level = 0; level < MAX_BLOOM_LEVELS; level++) {
        target_free(&bloom->down[level]);
        target_free(&bloom->up[level]);
    }
}

/* The eye's photopic point spread function (Spencer and others, 1995), per steradian, without its
 * sharp central term. */
static double eye_spread(double off_deg)
{
    return 0.478 * 20.91 / pow(off_deg + 0.02, 3) + 0.138 * 72.37 / square(off_deg + 0.02);
}

/* The light that falls between a radius and twice that, in a flat picture. */
static double ring_share(double inner_deg)
{
    enum {
        STEPS = 16
    };
    double step_deg = inner_deg / STEPS;
    double share = 0;
    for (int i = 0; i < STEPS; i++) {
        double off_deg = inner_deg + (i + 0.5) * step_deg;
        share += eye_spread(off_deg) * 2 * PI * radians(off_deg) * radians(step_deg);
    }
    return share;
}

/* Gaussians whose sigmas double add up to 1 / angle², and to 1 / angle³, if each holds the light of
 * the ring that starts at 0.904 sigma. That factor is sqrt(pi / 2) / (2 ln 2). The blurs on the way
 * down to a level and back have a variance of 4/3 of its texels. */
static double level_share(int level, double texel_deg)
{
    double sigma_deg = sqrt(4.0 / 3) * ldexp(texel_deg, level);
    return ring_share(0.904 * sigma_deg);
}

static void begin_step(Gl *gl, const char *defines, const Target *source, const Target *to)
{
    target_bind(to);
    gl_use(gl, "screen.vert", "bloom.frag", defines);
    gl_texture(gl, "source", source->texture);
    gl_float(gl, "margin", BLOOM_MARGIN);
}

double bloom_draw(Gl *gl, const Bloom *bloom, double texel_deg, double strength)
{
    int last = bloom->level_count - 1;
    for (int level = 1; level <= last; level++) {
        begin_step(gl, "", &bloom->down[level - 1], &bloom->down[level]);
        gl_draw_screen(gl);
    }
    double total = 0;
    for (int level = last; level >= 0; level--) {
        double share = strength * level_share(level, texel_deg);
        bool has_coarser = level < last;
        begin_step(gl, "UP", has_coarser ? &bloom->up[level + 1] : &bloom->down[level],
                   &bloom->up[level]);
        gl_texture(gl, "own", bloom->down[level].texture);
        /* The last level stands in for all wider ones too: each would add a quarter as much. */
        gl_vec2(gl, "shares", has_coarser ? share : share * 4 / 3, has_coarser);
        gl_draw_screen(gl);
        total += share;
    }
    return total;
}
