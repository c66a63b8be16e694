#version 330 core
#define VERTEX_STAGE
#include "view.glsl"

uniform vec3 glow_m;
uniform float radius_px;

out vec2 offset; // in radii

void main()
{
    // The sprite is moved toward the camera by 1 % plus 0.3 m (tuned by eye), so that the lamp's
    // own housing does not hide it.
    offset = 1.5 * vec2(2 * (gl_VertexID & 1) - 1, 2 * (gl_VertexID >> 1) - 1);
    gl_Position = view_project(mix(glow_m, camera_m, 0.01 + 0.3 / distance(glow_m, camera_m)));
    gl_Position.xy += 2.0 * offset * radius_px / view_size * gl_Position.w;
}
