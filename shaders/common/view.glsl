// The camera. Depth is metres along its forward axis.
#ifndef VIEW_GLSL
#define VIEW_GLSL
#include "per_draw.glsl"

uniform vec3 camera_m;
uniform vec3 view_forward;
uniform vec3 view_right;
uniform vec3 view_up;
uniform vec2 view_size;
uniform vec2 view_middle;
uniform float focal_px;
uniform float near_m;

PER_DRAW vec3 eye_m;
PER_DRAW mat3 pixel_to_ray;

// There is no far plane.
vec4 view_project(vec3 point_m)
{
    vec3 offset_m = point_m - camera_m;
    float depth_m = dot(offset_m, view_forward);
    vec2 across_m = vec2(dot(offset_m, view_right), dot(offset_m, view_up));
    vec2 place = 2.0 * (focal_px * across_m + view_middle * depth_m) / view_size - depth_m;
    return vec4(place, depth_m - 2.0 * near_m, depth_m);
}

// The direction of the ray through a pixel, scaled so that its depth is 1 m.
vec3 view_ray(vec2 pixel)
{
    return pixel_to_ray * vec3(pixel, 1.0);
}

#ifdef VERTEX_STAGE
void view_write_outputs()
{
    vec3 across = view_right / focal_px;
    vec3 up = view_up / focal_px;
    eye_m = AS_OUTPUT(camera_m);
    pixel_to_ray = mat3(across, up, view_forward - view_middle.x * across - view_middle.y * up);
}
#endif

#endif
