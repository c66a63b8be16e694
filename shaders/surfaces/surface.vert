#version 330 core
#define VERTEX_STAGE
#include "instance.glsl"

layout(location = 3) in int vertex_finish;

flat out int finish;

void main()
{
    instance_write_outputs();
    finish = vertex_finish;
}
