/* The free camera. */
#include "base/maths.h"
#include "tools/lidview/window/ui.h"

static Camera *set_camera_free(Settings *settings)
{
    settings->camera = framed_camera(settings);
    settings->camera_is_free = true;
    return &settings->camera;
}

/* Within what --eye takes, so that a set-up can hold it. */
static void move_camera(Camera *camera, vec3s to_m)
{
    camera->position_m = glms_vec3_clamp(to_m, -FARTHEST_PLACE_M, FARTHEST_PLACE_M);
}

/* These keys are matched by scancode, so they are in the same place on every keyboard layout. */
bool fly_has_key(SDL_Scancode place)
{
    return place == SDL_SCANCODE_W || place == SDL_SCANCODE_A || place == SDL_SCANCODE_S ||
           place == SDL_SCANCODE_D || place == SDL_SCANCODE_Q || place == SDL_SCANCODE_E;
}

bool fly_by_keys(Settings *settings, double elapsed_s)
{
    const Uint8 *down = SDL_GetKeyboardState(NULL);
    vec3s wish = vector(down[SDL_SCANCODE_W] - down[SDL_SCANCODE_S],
                        down[SDL_SCANCODE_A] - down[SDL_SCANCODE_D],
                        down[SDL_SCANCODE_E] - down[SDL_SCANCODE_Q]);
    if (glms_vec3_norm(wish) == 0 || (SDL_GetModState() & KMOD_CTRL)) {
        return false;
    }
    Camera *camera = set_camera_free(settings);
    double speed_m_s =
        (6 + fabsf(camera->position_m.z) / 2) * (SDL_GetModState() & KMOD_SHIFT ? 5.0f : 1.0f);
    Pose level = pose_looking(camera->position_m, camera->h_deg, 0);
    move_camera(camera, pose_point(&level, glms_vec3_scale(wish, (float)(speed_m_s * elapsed_s))));
    if (settings->scene.kind != SCENE_SPHERE) {
        /* A road from a file can lead downhill, below our car. */
        float lowest_m =
            settings->driving.road_path || settings->scene.has_no_floor ? -2000.0f : 0.2f;
        camera->position_m.z = CLAMP(camera->position_m.z, lowest_m, 2000.0f);
    }
    return true;
}

/* Dragging pans the view when the camera looks straight down, and otherwise turns it. */
void fly_by_drag(Settings *settings, int right_px, int down_px)
{
    Camera *camera = set_camera_free(settings);
    Lens lens = camera_lens(camera, settings->width, settings->height);
    if (camera_looks_down(camera)) {
        double metres_per_pixel = camera->position_m.z / lens.focal_px;
        move_camera(camera, pose_point(&lens.pose, vector(0, right_px * metres_per_pixel,
                                                          down_px * metres_per_pixel)));
        return;
    }
    float degrees_per_pixel = (float)degrees(1 / lens.focal_px);
    camera->h_deg = remainderf(camera->h_deg - (float)right_px * degrees_per_pixel, 360);
    camera->v_deg = CLAMP(camera->v_deg + (float)down_px * degrees_per_pixel, -89.0f, 89.0f);
}

void fly_by_wheel(Settings *settings, int clicks)
{
    Camera *camera = set_camera_free(settings);
    float fov_deg = camera->fov_deg * powf(0.85f, (float)clicks);
    camera->fov_deg = CLAMP(fov_deg, 1.0f, 140.0f);
}
