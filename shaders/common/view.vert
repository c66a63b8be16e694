#version 330 core
// As screen.vert, for fragment shaders that need the camera.
#define VERTEX_STAGE
#include "screen.glsl"
#include "view.glsl"

void main()
{
    view_write_outputs();
    gl_Position = screen_corner();
}
