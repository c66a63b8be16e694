#version 330 core
#include "shadow.glsl"

layout(location = 0) in vec3 vertex_m;

uniform mat4x3 instance_pose;
uniform vec3 lamp_m;

void main()
{
    vec3 from_lamp_m = instance_pose * vec4(vertex_m, 1.0) - lamp_m;
    vec3 offset_m = shadow_direction(from_lamp_m, lamp_axes * from_lamp_m);
    float distance_m = max(length(offset_m), 1e-6);
    gl_ClipDistance[0] = offset_m.z - 0.05; // clips what is behind the lamp, and its own housing
    gl_Position = vec4(shadow_place(offset_m / distance_m), 2.0 * distance_m / SHADOW_REACH_M - 1.0, 1.0);
}
