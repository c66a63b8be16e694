#version 330 core
#define VERTEX_STAGE
#include "instance.glsl"

layout(location = 3) in int vertex_finish;

out vec3 position_m;
flat out int finish;

void main()
{
    view_write_outputs();
    position_m = instance_write_outputs();
    finish = vertex_finish;
}
