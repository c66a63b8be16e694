#version 330 core
#define VERTEX_STAGE
#include "view.glsl"

layout(location = 0) in vec3 vertex_m;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec3 vertex_colour;
layout(location = 3) in int vertex_finish;

invariant gl_Position; // luminous surfaces are drawn twice, and need the same depth both times

out vec3 position_m;
out float depth_m;
out vec3 normal;
flat out vec3 colour;
flat out int finish;

void main()
{
    view_write_outputs();
    position_m = vertex_m;
    normal = vertex_normal;
    colour = vertex_colour;
    finish = vertex_finish;
    gl_Position = view_project(vertex_m);
    depth_m = gl_Position.w;
}
