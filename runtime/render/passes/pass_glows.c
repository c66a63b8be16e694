/* Draws the lamps themselves, as sprites. Each is as bright as its intensity toward the camera. */
#include "render/passes/pass_glows.h"

#include "base/maths.h"

#define MIN_RADIUS_PX 1.1 /* tuned by eye: a smaller sprite flickers as it moves across pixels */

static Angles angles_of(vec3s offset_m)
{
    return (Angles){degrees(atan2f(-offset_m.y, offset_m.x)),
                    degrees(atan2f(offset_m.z, hypotf(offset_m.x, offset_m.y)))};
}

static vec3s colour_toward(const Shot *shot, const Glow *glow, vec3s point_m)
{
    Angles at = angles_of(pose_local_point(&glow->pose, point_m));
    return glow->beam < BEAM_SLOT_COUNT ? beam_rgb(shot->beams[glow->beam], at, glow->colour)
                                        : glow->colour;
}

/* The illuminance at a point, on a plane that faces the lamp. Shadows are ignored. */
static double lux_at(const Shot *shot, const Glow *glow, vec3s point_m)
{
    vec3s offset_m = pose_local_point(&glow->pose, point_m);
    double distance_m = fmax(glms_vec3_norm(offset_m), 0.5);
    double cd = glow->forward_cd * fmax(offset_m.x, 0) / distance_m;
    if (glow->beam < BEAM_SLOT_COUNT) {
        cd = beam_candela(shot->beams[glow->beam], angles_of(offset_m));
    }
    return cd * exp(-shot->scene->fog_per_m * distance_m) / square(distance_m);
}

bool glow_sprite(const Shot *shot, const Glow *glow, const Lens *lens, GlowSprite *sprite)
{
    *sprite = (GlowSprite){.place_m = glow->pose.origin_m};
    double depth_m = pose_local_point(&lens->pose, sprite->place_m).x;
    if (depth_m < 1 || !lens_project(lens, sprite->place_m, &sprite->x_px, &sprite->y_px)) {
        return false;
    }
    sprite->radius_px = fmax(glow->radius_m * lens->focal_px / depth_m, MIN_RADIUS_PX);
    sprite->lx = lux_at(shot, glow, lens->pose.origin_m);
    if (sprite->lx <= 0) {
        return false;
    }
    sprite->colour = colour_toward(shot, glow, lens->pose.origin_m);
    return true;
}

bool glow_is_in_picture(const GlowSprite *sprite, const Lens *lens)
{
    return sprite->x_px >= 0 && sprite->y_px >= 0 && sprite->x_px < lens->width &&
           sprite->y_px < lens->height;
}

void glow_draw_square(Gl *gl, const View *view, const GlowSprite *sprite, double reach_px)
{
    view_set_uniforms(gl, view);
    gl_texture(gl, "depths", view->depth);
    gl_vec3(gl, "glow_m", sprite->place_m);
    gl_float(gl, "lamp_radius_px", sprite->radius_px);
    gl_float(gl, "reach_px", reach_px);
    gl_draw(gl, GL_TRIANGLE_STRIP, 4);
}

/* The sprite has a bell-shaped profile. Its luminance, integrated over its solid angle, equals
 * the illuminance that the lamp gives at the eye. */
void glow_draw_disc(Gl *gl, const View *view, const GlowSprite *sprite, double radius_factor,
                    const char *defines)
{
    const Lens *lens = &view->lens;
    vec3s seen_m = pose_local_point(&lens->pose, sprite->place_m);
    double radius_px = radius_factor * sprite->radius_px;
    double pixel_sr = pow(seen_m.x / glms_vec3_norm(seen_m), 3) / square(lens->focal_px);
    double disc_cd_m2 = sprite->lx / (PI * square(radius_px) * pixel_sr);
    gl_use(gl, "glow.vert", "glow.frag", defines);
    gl_vec3(gl, "disc_cd_m2", glms_vec3_scale(sprite->colour, (float)disc_cd_m2));
    glow_draw_square(gl, view, sprite, GLOW_REACH_RADII * radius_px);
}

void glow_draw(Gl *gl, const Shot *shot, const Glow *glow, const View *view)
{
    GlowSprite sprite;
    if (!glow_sprite(shot, glow, &view->lens, &sprite)) {
        return;
    }
    target_bind(&view->light);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    gl_blend(GL_ONE, GL_ONE);
    glow_draw_disc(gl, view, &sprite, 1, "");
    gl_reset_state();
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    (void)state;
    for (size_t i = 0; i < shot->scene->glow_count; i++) {
        glow_draw(pipeline->gl, shot, &shot->scene->glows[i], &pipeline->view);
    }
}

const Pass glows_pass = {
    .name = "glows",
    .inputs = INPUTS_OF_LIGHT,
    .draw = draw,
};
