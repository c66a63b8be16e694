// The camera's rays, for fragment shaders.
#ifndef VIEW_GLSL
#define VIEW_GLSL
#include "per_draw.glsl"
#include "projection.glsl"

PER_DRAW vec3 eye_m;
PER_DRAW mat3 pixel_to_ray;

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
