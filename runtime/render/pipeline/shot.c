#include "render/pipeline/shot.h"

#include "base/maths.h"

#include <math.h>

/* The antialiasing offsets are in ninths of a pixel. They are a hand-picked N-rooks pattern: no
 * two of the seven share a row or a column. The first sample is centred so that a moving picture
 * is not shifted, and the last so that picks read the pixel's centre. */
vec2s shot_sample_shift(const Shot *shot)
{
    static const float shifts[ANTIALIAS_SAMPLES][2] = {
        {0, 0}, {-4, -1}, {4, 1}, {-1, 4}, {1, -4}, {-3, 2}, {3, 3}, {-2, -3}, {0, 0}};
    const float *ninths = shifts[shot->sample % ANTIALIAS_SAMPLES];
    return (vec2s){{ninths[0] / 9, ninths[1] / 9}};
}

Lens shot_lens(const Shot *shot)
{
    double scale = shot_is_draft(shot) ? shot->shortcuts.draft_scale : 1;
    Lens lens = camera_lens_in(shot->scene, &shot->camera, (int)ceil(scale * shot->width),
                               (int)ceil(scale * shot->height));
    lens.middle_x += shot_sample_shift(shot).x;
    lens.middle_y += shot_sample_shift(shot).y;
    return lens;
}

double shot_jitter(const Shot *shot)
{
    /* Steps of 3/8 visit each of the eight eighths once, in a scattered order. */
    return fmod(0.5 + 0.375 * (shot->sample % (ANTIALIAS_SAMPLES - 1)), 1);
}

bool shot_shines_backward(const Shot *shot, const Light *light)
{
    Window field = shot->beams[light->beam]->pool->field;
    return field.left_deg < -90 || field.right_deg > 90.001;
}

/* The directions of one H lie in a plane through the lamp's vertical axis. */
Wedge shot_wedge(const Shot *shot, const Light *light)
{
    const double margin_deg = 3; /* more than a texel of any map */
    Window field = shot->beams[light->beam]->pool->field;
    if (field.right_deg - field.left_deg + 2 * margin_deg >= 180) {
        return (Wedge){0};
    }
    vec3s from_left = pose_looking(vector(0, 0, 0), field.left_deg - margin_deg + 90, 0).forward;
    vec3s from_right = pose_looking(vector(0, 0, 0), field.right_deg + margin_deg - 90, 0).forward;
    return (Wedge){
        {pose_direction(&light->pose, from_left), pose_direction(&light->pose, from_right)}};
}

float shot_reach_m(const Shot *shot, const Light *light)
{
    const BeamPool *pool = shot->beams[light->beam]->pool;
    float longest_m2 = 0;
    for (size_t i = 0; i < pool->rays_m.count; i++) {
        longest_m2 = fmaxf(longest_m2, glms_vec3_norm2(pool->rays_m.items[i]));
    }
    return sqrtf(longest_m2 / light->min_lx);
}

bool shot_has_colour(const Shot *shot)
{
    for (BeamSlot slot = 0; slot < BEAM_SLOT_COUNT; slot++) {
        if (shot->beams[slot] && lid_lamp_colours(shot->beams[slot]->pool->lamp)) {
            return true;
        }
    }
    return false;
}

bool shot_is_draft(const Shot *shot)
{
    return shot->shortcuts.draft_scale > 0;
}

/* False colours show far less light than an eye sees. A wet road and bounce light bring into the
 * picture what lies outside it. */
bool shot_skips_unseen_light(const Shot *shot)
{
    return shot->shortcuts.is_fleeting && shot->display.kind == DISPLAY_REAL &&
           !shot->measures_colour && !shot_is_wet(shot) && !shot_has_bounce(shot);
}

bool shot_has_coarse_shadows(const Shot *shot, const Light *light)
{
    return shot_skips_unseen_light(shot) && (shot_is_draft(shot) || light->beam == BEAM_TRAFFIC);
}

/* An imager is drawn for each light by itself, and so reads that light's own map. */
bool shot_shares_horizon(const Shot *shot, const Light *first)
{
    return shot_skips_unseen_light(shot) && first->starts_pair && first->beam == BEAM_TRAFFIC &&
           shot->beams[BEAM_TRAFFIC]->imagers.count == 0;
}

bool shot_is_too_rough_to_pick(const Shot *shot)
{
    return shot_is_draft(shot) || shot_skips_unseen_light(shot);
}

int shot_downsample_factor(const Shot *shot, Lens lens, int pixels)
{
    int kept = shot_is_draft(shot) ? (int)(shot->shortcuts.draft_scale * pixels) : pixels;
    return (int)MAX(lround(sqrt((double)lens.width * lens.height / kept)), 1);
}

bool shot_is_wet(const Shot *shot)
{
    return shot->scene->rain > 0;
}

bool shot_has_fog(const Shot *shot)
{
    return shot->scene->fog_per_m > 0;
}

bool shot_has_bounce(const Shot *shot)
{
    return shot->bounce.kind != BOUNCE_NONE;
}

bool shot_lights_the_sky(const Shot *shot)
{
    return shot_has_fog(shot) || shot_has_glare(shot) || shot->display.dazzle;
}

bool shot_has_glare(const Shot *shot)
{
    return shot->display.glare > GLARE_HALO && shot->display.kind == DISPLAY_REAL;
}
