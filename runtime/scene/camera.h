#ifndef LID_CAMERA_H
#define LID_CAMERA_H

#include "scene/scene.h"

typedef enum ViewKind {
    VIEW_DRIVER,
    VIEW_BIRD,
    VIEW_WALL,
    VIEW_SIDE,
    VIEW_KIND_COUNT
} ViewKind;
#define VIEW_NAMES "driver|bird|wall|side"

typedef struct Camera {
    vec3s position_m;
    float h_deg, v_deg; /* the viewing direction: H to the right, V up */
    float fov_deg;      /* across the picture's width */
    float white_cd_m2;  /* sets the exposure: this luminance is shown as nearly white */
    /* Whether it turns with the car, but neither pitches nor rolls with it. As an int it leaves no
     * padding, so memcmp can compare two Cameras. */
    int stays_level;
} Camera;

/* The pinhole projection of a camera onto a picture of a given size. Pixels count from the top
 * left, and the centre of the first is at (0.5, 0.5). */
typedef struct Lens {
    Pose pose;
    float focal_px;
    /* The principal point, in pixels. */
    float middle_x, middle_y;
    int width, height;
} Lens;

Camera camera_for(ViewKind view, const SceneSettings *settings);
bool camera_looks_down(const Camera *camera);                  /* straight down, as on a map */
Lens camera_lens(const Camera *camera, int width, int height); /* on a level car */
Lens camera_lens_in(const Scene *scene, const Camera *camera, int width, int height);

/* The direction of the ray through a pixel, scaled so that its forward component is 1 m. */
vec3s lens_ray(const Lens *lens, double x, double y);

/* Finds the pixel where a point appears. Returns false if the point is behind the camera. */
bool lens_project(const Lens *lens, vec3s point_m, double *x, double *y);

/* False only if no part of the instance can be in the picture. */
bool lens_may_see(const Lens *lens, const Instance *instance);

/* False only if the shadow that the instance casts from a light there falls on nothing in the
 * picture. */
bool lens_may_see_shadow(const Lens *lens, const Instance *instance, vec3s light_m);

#endif
