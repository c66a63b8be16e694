#version 330 core
// As screen.vert, for fragment shaders that need the camera and a light.
#define VERTEX_STAGE
#include "lit_view.glsl"
#include "screen.glsl"

void main()
{
    lit_view_write_outputs();
    gl_Position = screen_corner();
}
