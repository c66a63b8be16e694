#version 330 core

flat in vec3 colour;

out vec4 light;

void main()
{
    light = vec4(gl_FrontFacing ? colour : vec3(0.0), 0.0);
}
