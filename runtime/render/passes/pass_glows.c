/* Draws the lamps themselves, as sprites. Each is as bright as its intensity toward the camera. */
#include "render/passes/pass_glows.h"

#include "core/maths.h"

#define MIN_RADIUS_PX 1.1 /* tuned by eye: a smaller sprite flickers as it moves across pixels */

static Angles angles_of(vec3s offset_m)
{
    return (Angles){degrees(atan2f(-offset_m.y, offset_m.x)),
                    degrees(atan2f(offset_m.z, hypotf(offset_m.x, offset_m.y)))};
}

static vec3s colour_toward(const Frame *frame, const Glow *glow, vec3s point_m)
{
    Angles at = angles_of(pose_local_point(&glow->pose, point_m));
    return glow->beam < BEAM_SLOT_COUNT ? frame_rgb(frame, glow->beam, at, glow->colour)
                                        : glow->colour;
}

double glow_lux_at(const Frame *frame, const Glow *glow, vec3s point_m)
{
    vec3s offset_m = pose_local_point(&glow->pose, point_m);
    double distance_m = fmax(glms_vec3_norm(offset_m), 0.5);
    double cd = glow->forward_cd * fmax(offset_m.x, 0) / distance_m;
    if (glow->beam < BEAM_SLOT_COUNT) {
        cd = frame_candela(frame, glow->beam, angles_of(offset_m));
    }
    return cd * exp(-frame->scene->fog_per_m * distance_m) / square(distance_m);
}

/* The sprite has a bell-shaped profile. Its luminance, integrated over its solid angle, equals
 * the illuminance that the lamp gives at the eye. */
void glow_draw(Gl *gl, const Frame *frame, const Glow *glow, const View *view, const Target *target,
               GlowBoost boost)
{
    const Lens *lens = &view->lens;
    vec3s seen_m = pose_local_point(&lens->pose, glow->pose.origin_m);
    double lx = seen_m.x < 1 ? 0 : boost.light * glow_lux_at(frame, glow, lens->pose.origin_m);
    if (lx <= 0) {
        return;
    }
    double radius_px =
        boost.radius * fmax(glow->radius_m * lens->focal_px / seen_m.x, MIN_RADIUS_PX);
    double pixel_sr = pow(seen_m.x / glms_vec3_norm(seen_m), 3) / square(lens->focal_px);
    target_bind(target);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    gl_blend(GL_ONE, GL_ONE);
    gl_use(gl, "glow.vert", "glow.frag", "");
    view_set_uniforms(gl, view);
    gl_vec3(gl, "glow_m", glow->pose.origin_m);
    gl_float(gl, "radius_px", radius_px);
    gl_vec3(gl, "peak_cd_m2",
            glms_vec3_scale(colour_toward(frame, glow, lens->pose.origin_m),
                            (float)(lx / (PI * square(radius_px) * pixel_sr))));
    gl_draw(gl, GL_TRIANGLE_STRIP, 4);
    gl_reset_state();
}

static void draw(void *state, Pipeline *pipeline, const Frame *frame)
{
    (void)state;
    const View *view = &pipeline->view;
    for (size_t i = 0; i < frame->scene->glow_count; i++) {
        glow_draw(pipeline->gl, frame, &frame->scene->glows[i], view, &view->light,
                  (GlowBoost){1, 1});
    }
}

const Pass glows_pass = {
    .name = "glows",
    .inputs = INPUTS_OF_LIGHT,
    .draw = draw,
};
