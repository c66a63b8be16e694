// The camera. Depth is metres along its forward axis.
#ifndef PROJECTION_GLSL
#define PROJECTION_GLSL

uniform vec3 camera_m;
uniform vec3 view_forward;
uniform vec3 view_right;
uniform vec3 view_up;
uniform vec2 view_size;
uniform vec2 view_middle;
uniform float focal_px;
uniform float near_m;

// There is no far plane.
vec4 view_project(vec3 point_m)
{
    vec3 offset_m = point_m - camera_m;
    float depth_m = dot(offset_m, view_forward);
    vec2 across_m = vec2(dot(offset_m, view_right), dot(offset_m, view_up));
    vec2 place = 2.0 * (focal_px * across_m + view_middle * depth_m) / view_size - depth_m;
    return vec4(place, depth_m - 2.0 * near_m, depth_m);
}

// From a value of the depth buffer, which must be below the sky's 1.
float view_depth_m(float stored)
{
    return near_m / (1.0 - stored);
}

#endif
