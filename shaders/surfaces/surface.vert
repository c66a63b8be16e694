#version 330 core
#define VERTEX_STAGE
#include "instance.glsl"
#include "view.glsl"

layout(location = 3) in int vertex_finish;

out vec3 position_m;
out vec3 normal;
flat out vec3 colour;
flat out int finish;

void main()
{
    instance_write_outputs();
    view_write_outputs();
    position_m = instance_position_m();
    normal = instance_normal();
    colour = vertex_colour;
    finish = vertex_finish;
}
