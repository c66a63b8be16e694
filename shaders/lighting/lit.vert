#version 330 core
// As screen.vert, for fragment shaders that need the camera and a light.
#define VERTEX_STAGE
#include "light.glsl"
#include "screen.glsl"
#include "view.glsl"

void main()
{
    view_write_outputs();
    light_write_outputs();
    gl_Position = screen_corner();
}
