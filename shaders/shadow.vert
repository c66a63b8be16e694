#version 330 core
#include "shadow.glsl"

layout(location = 0) in vec3 vertex_m;

uniform vec3 lamp_m;

void main()
{
    vec3 offset_m = shadow_direction(vertex_m - lamp_m, lamp_axes * (vertex_m - lamp_m));
    float distance_m = max(length(offset_m), 1e-6);
    gl_ClipDistance[0] = offset_m.z - 0.05; // clips what is behind the lamp, and its own housing
    gl_Position = vec4(shadow_place(offset_m / distance_m), 2.0 * distance_m / SHADOW_REACH_M - 1.0, 1.0);
}
