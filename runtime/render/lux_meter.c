#include "render/lux_meter.h"

#include "render/passes/pass_lights.h"
#include "render/passes/pass_surfaces.h"

#include <string.h>

#define LOOK_DISTANCE_M 0.4f  /* just beyond the nearest clipping plane that a view can have */
#define SURFACE_REACH_M 0.02f /* a point this near to a surface counts as lying on it */
#define SPHERE_LOOK_DISTANCE_M 2.0f /* its coarse mesh lies well within the true sphere */
#define FOCAL_PX 2000.0f

/* (-1, 0, 0), as pack_normal in surface.glsl has it. */
#define PACKED_BACKWARD_NORMAL 0x8001U

static vec3s direction_or_up(vec3s offset_m)
{
    return glms_vec3_norm(offset_m) > 1e-3f ? glms_vec3_normalize(offset_m) : vector(0, 0, 1);
}

static void aim_view(View *view, const Scene *scene, vec3s eye_m, vec3s point_m)
{
    vec3s forward = direction_or_up(glms_vec3_sub(point_m, eye_m));
    vec3s roughly_up = fabsf(forward.z) < 0.9f ? vector(0, 0, 1) : vector(1, 0, 0);
    vec3s left = glms_vec3_normalize(glms_vec3_cross(roughly_up, forward));
    Pose pose = {eye_m, forward, left, glms_vec3_cross(forward, left)};
    view_resize(view, (Lens){pose, FOCAL_PX, 0.5f, 0.5f, 1, 1}, scene);
}

static void draw_surfaces(Pipeline *pipeline, const Shot *shot, const View *view)
{
    surfaces_draw_lit(pipeline, shot, view);
    gl_reset_state();
    lights_draw(pipeline, shot, view);
}

static void start_sighting(PickRequest *request, Pipeline *pipeline, const Shot *shot,
                           const View *view)
{
    surfaces_draw(pipeline, shot, view);
    gl_reset_state();
    pick_start(request, view, 0, 0);
}

/* No mesh is needed: the G-buffer is filled with a black surface at the point. */
static void draw_upright_plane(Pipeline *pipeline, const Shot *shot, const View *view)
{
    const float depth_m = LOOK_DISTANCE_M;
    const float just_beyond_near_plane = 1e-3f;
    GLuint texel[4] = {0, PACKED_BACKWARD_NORMAL};
    memcpy(texel, &depth_m, sizeof depth_m);
    target_bind(&view->surfaces);
    glDrawBuffer(GL_COLOR_ATTACHMENT0 + SURFACE_OUTPUT);
    glClearBufferuiv(GL_COLOR, 0, texel);
    glClearBufferfv(GL_DEPTH, 0, &just_beyond_near_plane);
    target_bind(&view->light);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    lights_draw_after(pipeline, shot, view, (LightGroup){0});
}

void lux_meter_start(MeterRequest *request, Pipeline *pipeline, View *view, const Shot *shot,
                     vec3s point_m)
{
    const Scene *scene = shot->scene;
    vec3s lamps_m = glms_vec3_center(scene_lamp_pose(scene, SIDE_LEFT).origin_m,
                                     scene_lamp_pose(scene, SIDE_RIGHT).origin_m);
    vec3s to_lamps_m = glms_vec3_sub(lamps_m, point_m);
    request->point_m = point_m;
    request->lamps_m = lamps_m;
    request->ground_casts_shadows = pipeline->has_horizon[0];
    request->has_walls = scene->settings.kind != SCENE_ROAD;
    request->camera_m = shot_lens(shot).pose.origin_m;
    /* These find the ground, what faces the lamps, and a tunnel's walls and roof. */
    request->directions[0] = vector(0, 0, 1);
    request->directions[1] = direction_or_up(to_lamps_m);
    request->directions[2] = direction_or_up(vector(0, to_lamps_m.y, to_lamps_m.z));
    float away_m = scene->settings.kind == SCENE_SPHERE ? SPHERE_LOOK_DISTANCE_M : LOOK_DISTANCE_M;
    for (size_t i = 0; i < METER_LOOK_COUNT; i++) {
        aim_view(view, scene, vector_along(point_m, request->directions[i], away_m), point_m);
        draw_surfaces(pipeline, shot, view);
        pick_start(&request->looks[i], view, 0, 0);
    }
    aim_view(view, scene, request->camera_m, point_m);
    start_sighting(&request->from_camera, pipeline, shot, view);
    aim_view(view, scene, lamps_m, point_m);
    start_sighting(&request->from_lamps, pipeline, shot, view);

    aim_view(view, scene, vector_along(point_m, vector(-1, 0, 0), LOOK_DISTANCE_M), point_m);
    draw_upright_plane(pipeline, shot, view);
    pick_start(&request->upright, view, 0, 0);
}

bool lux_meter_has_arrived(const MeterRequest *request)
{
    return pick_has_arrived(&request->upright); /* the last to arrive */
}

/* A point just under a road that is seen at a grazing angle is covered well before it is reached,
 * so the slack grows with the distance. */
static bool hides(SurfacePoint seen, vec3s eye_m, vec3s point_m)
{
    return !seen.is_sky && glms_vec3_distance(eye_m, seen.position_m) <
                               0.99f * glms_vec3_distance(eye_m, point_m) - SURFACE_REACH_M;
}

static bool is_ground(SurfacePoint surface)
{
    return surface.finish == FINISH_ROAD || surface.finish == FINISH_VERGE;
}

/* Walls and even ground cast no shadows, since the picture has nothing behind them. A meter can be
 * there all the same. */
static float finish_upright(MeterRequest *request)
{
    SurfacePoint seen = pick_finish(&request->from_lamps).surface;
    bool casts_shadows = is_ground(seen) ? request->ground_casts_shadows : !request->has_walls;
    float lux = pick_finish(&request->upright).lux;
    return hides(seen, request->lamps_m, request->point_m) && !casts_shadows ? 0 : lux;
}

MeterReading lux_meter_finish(MeterRequest *request)
{
    MeterReading reading = {METER_UPRIGHT, vector(-1, 0, 0), finish_upright(request)};
    float best_cosine = 0; /* the look that meets a surface most squarely is the most exact */
    for (size_t i = 0; i < METER_LOOK_COUNT; i++) {
        Pick look = pick_finish(&request->looks[i]);
        SurfacePoint surface = look.surface;
        float cosine = fabsf(glms_vec3_dot(surface.normal, request->directions[i]));
        if (!surface.is_sky && cosine > best_cosine &&
            glms_vec3_distance(surface.position_m, request->point_m) <= SURFACE_REACH_M) {
            reading = (MeterReading){is_ground(surface) ? METER_ON_GROUND : METER_ON_SURFACE,
                                     surface.normal, look.lux};
            best_cosine = cosine;
        }
    }
    reading.is_hidden =
        hides(pick_finish(&request->from_camera).surface, request->camera_m, request->point_m);
    return reading;
}

void lux_meter_cancel(MeterRequest *request)
{
    for (size_t i = 0; i < METER_LOOK_COUNT; i++) {
        pick_cancel(&request->looks[i]);
    }
    pick_cancel(&request->from_camera);
    pick_cancel(&request->from_lamps);
    pick_cancel(&request->upright);
}
