#include "scene/camera.h"

#include "base/maths.h"

static Camera sphere_camera(ViewKind view)
{
    /* H, V and the field of view. */
    static const float looks_deg[VIEW_KIND_COUNT][3] = {
        [VIEW_DRIVER] = {0, 0, 110},
        [VIEW_BIRD] = {0, -90, 130},
        [VIEW_WALL] = {0, 0, 50},
        [VIEW_SIDE] = {90, 0, 110},
    };
    const float *look = looks_deg[view];
    return (Camera){vector(0, 0, 0), look[0], look[1], look[2], 6};
}

/* The positions, fields of view and exposures are chosen by eye. The wall's exposure follows the
 * inverse square law, so that it looks equally bright at any distance. */
Camera camera_for(ViewKind view, const SceneSettings *settings)
{
    if (settings->kind == SCENE_SPHERE) {
        return sphere_camera(view);
    }
    bool has_wall = settings->kind == SCENE_WALL;
    double wall_m = settings->wall_distance_m;
    float white_cd_m2 = has_wall ? (float)(14000 / square(wall_m))
                                 : (settings->kind == SCENE_TUNNEL ? 6.0f : 12.0f);
    /* From above, the road runs from left to right, as in an isolux plot. */
    double span_m = has_wall ? 4 * wall_m : 150;
    double driver_side = settings->drive.is_left_hand ? -1 : 1;
    Vec3d eyes_m = our_eyes_m(settings->drive.is_left_hand);
    switch (view) {
    case VIEW_BIRD:
        return (Camera){vector(has_wall ? wall_m / 2 : 0.45 * span_m, 0, 2 * span_m),
                        -90,
                        -90,
                        (float)degrees(2 * atan(0.25)),
                        0.4f,
                        .stays_level = true};
    case VIEW_WALL:
        return (Camera){vector(0, 0, settings->mounting.height_m), 0, 3, 44, white_cd_m2};
    case VIEW_SIDE:
        if (settings->kind == SCENE_TUNNEL) {
            return (Camera){vector(-7, driver_side * 5.5, 3.6), (float)driver_side * 14, -8, 65,
                            white_cd_m2};
        }
        return has_wall ? (Camera){vector(-0.3 * wall_m, 0.8 * wall_m, 0.3 * wall_m), 38, -10, 70,
                                   white_cd_m2}
                        : (Camera){vector(-9, driver_side * 9, 5),
                                   (float)driver_side * 19,
                                   -10,
                                   60,
                                   5,
                                   .stays_level = true};
    default:
        return (Camera){vector(eyes_m.x, eyes_m.y, eyes_m.z), 0, -0.5f, 46, white_cd_m2};
    }
}

bool camera_looks_down(const Camera *camera)
{
    return camera->v_deg <= -89.9f && camera->position_m.z > 1;
}

Lens camera_lens(const Camera *camera, int width, int height)
{
    return (Lens){
        .pose = pose_looking(camera->position_m, camera->h_deg, camera->v_deg),
        .focal_px = (float)(width / 2.0 / tan(radians(camera->fov_deg) / 2)),
        .middle_x = (float)width / 2,
        .middle_y = (float)height / 2,
        .width = width,
        .height = height,
    };
}

Lens camera_lens_in(const Scene *scene, const Camera *camera, int width, int height)
{
    Lens lens = camera_lens(camera, width, height);
    if (camera->stays_level) {
        vec3s left = glms_vec3_normalize(glms_vec3_cross(scene->up, vector(1, 0, 0)));
        Pose level = {vector(0, 0, 0), glms_vec3_cross(left, scene->up), left, scene->up};
        lens.pose = pose_within(&level, lens.pose);
    }
    return lens;
}

vec3s lens_ray(const Lens *lens, double x, double y)
{
    return pose_direction(&lens->pose, vector(1, (lens->middle_x - x) / lens->focal_px,
                                              (lens->middle_y - y) / lens->focal_px));
}

bool lens_project(const Lens *lens, vec3s point_m, double *x, double *y)
{
    vec3s seen_m = pose_local_point(&lens->pose, point_m);
    *x = lens->middle_x - lens->focal_px * seen_m.y / seen_m.x;
    *y = lens->middle_y - lens->focal_px * seen_m.z / seen_m.x;
    return seen_m.x > 0;
}

/* The planes round what a lens sees. They all pass through its origin. */
typedef enum LensPlane {
    LENS_LEFT,
    LENS_RIGHT,
    LENS_SIDE_COUNT,
    LENS_TOP = LENS_SIDE_COUNT,
    LENS_BOTTOM,
    LENS_PLANE_COUNT
} LensPlane;

static vec3s lens_inward(const Lens *lens, LensPlane plane)
{
    const vec3s normals[LENS_PLANE_COUNT] = {
        vector(lens->middle_x, -lens->focal_px, 0),
        vector((float)lens->width - lens->middle_x, lens->focal_px, 0),
        vector(lens->middle_y, 0, -lens->focal_px),
        vector((float)lens->height - lens->middle_y, 0, lens->focal_px),
    };
    return pose_direction(&lens->pose, glms_vec3_normalize(normals[plane]));
}

bool lens_may_see(const Lens *lens, const Instance *instance)
{
    for (LensPlane plane = 0; plane < LENS_PLANE_COUNT; plane++) {
        if (instance_extent_m(instance, lens->pose.origin_m, lens_inward(lens, plane)) < 0) {
            return false;
        }
    }
    return true;
}

/* A shadow leads away from the light. So it stays outside a plane if its caster is outside, and
 * farther out than the light. The top and the bottom plane are not tried, since a horizon map makes
 * ground shade all that is lower. */
bool lens_may_see_shadow(const Lens *lens, const Instance *instance, vec3s light_m)
{
    /* A map widens a shadow by a texel, which is up to two degrees at the edge of a beam. */
    float margin_m = 2 + 0.035f * instance_distance_m(instance, light_m);
    for (LensPlane plane = 0; plane < LENS_SIDE_COUNT; plane++) {
        vec3s inward = lens_inward(lens, plane);
        if (instance_extent_m(instance, lens->pose.origin_m, inward) < -margin_m &&
            instance_extent_m(instance, light_m, inward) < 0) {
            return false;
        }
    }
    return true;
}
