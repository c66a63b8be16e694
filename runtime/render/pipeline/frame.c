#include "render/pipeline/frame.h"

#include "base/maths.h"

#include <math.h>

/* The antialiasing offsets are in ninths of a pixel. They are a hand-picked N-rooks pattern: no
 * two of the seven share a row or a column. The first sample is centred so that a moving picture
 * is not shifted, and the last so that picks read the pixel's centre. */
vec2s frame_sample_shift(const Frame *frame)
{
    static const float shifts[ANTIALIAS_SAMPLES][2] = {
        {0, 0}, {-4, -1}, {4, 1}, {-1, 4}, {1, -4}, {-3, 2}, {3, 3}, {-2, -3}, {0, 0}};
    const float *ninths = shifts[frame->sample % ANTIALIAS_SAMPLES];
    return (vec2s){{ninths[0] / 9, ninths[1] / 9}};
}

Lens frame_lens(const Frame *frame)
{
    double scale = frame_is_draft(frame) ? frame->haste.draft_scale : 1;
    Lens lens = camera_lens_in(frame->scene, &frame->camera, (int)ceil(scale * frame->width),
                               (int)ceil(scale * frame->height));
    lens.middle_x += frame_sample_shift(frame).x;
    lens.middle_y += frame_sample_shift(frame).y;
    return lens;
}

double frame_jitter(const Frame *frame)
{
    /* Steps of 3/8 visit each of the eight eighths once, in a scattered order. */
    return fmod(0.5 + 0.375 * (frame->sample % (ANTIALIAS_SAMPLES - 1)), 1);
}

bool frame_shines_backward(const Frame *frame, const Light *light)
{
    const lid_grid *grid = lid_lamp_grid(frame->beams[light->beam]->pool->lamp);
    return grid->h_first_deg < -90 ||
           grid->h_first_deg + grid->h_step_deg * (grid->width - 1) > 90.001;
}

float frame_reach_m(const Frame *frame, const Light *light)
{
    const BeamPool *pool = frame->beams[light->beam]->pool;
    float longest_m2 = 0;
    for (size_t i = 0; i < pool->rays_m.count; i++) {
        longest_m2 = fmaxf(longest_m2, glms_vec3_norm2(pool->rays_m.items[i]));
    }
    return sqrtf(longest_m2 / light->min_lx);
}

bool frame_has_colour(const Frame *frame)
{
    for (BeamSlot slot = 0; slot < BEAM_SLOT_COUNT; slot++) {
        if (frame->beams[slot] && lid_lamp_colours(frame->beams[slot]->pool->lamp)) {
            return true;
        }
    }
    return false;
}

bool frame_is_draft(const Frame *frame)
{
    return frame->haste.draft_scale > 0;
}

int frame_downsample_factor(const Frame *frame, Lens lens, int pixels)
{
    int kept = frame_is_draft(frame) ? (int)(frame->haste.draft_scale * pixels) : pixels;
    return (int)MAX(lround(sqrt((double)lens.width * lens.height / kept)), 1);
}

bool frame_is_wet(const Frame *frame)
{
    return frame->scene->rain > 0;
}

bool frame_has_fog(const Frame *frame)
{
    return frame->scene->fog_per_m > 0;
}

bool frame_has_bounce(const Frame *frame)
{
    return frame->bounce.kind != BOUNCE_NONE;
}

bool frame_has_glare(const Frame *frame)
{
    return frame->display.glare > GLARE_HALO && frame->display.kind == DISPLAY_REAL;
}
