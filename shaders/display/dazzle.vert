#version 330 core
#define VERTEX_STAGE
#include "per_draw.glsl"
#include "screen.glsl"

uniform sampler2D darkening;

PER_DRAW float dimming;

void main()
{
    dimming = 1.0 / (1.0 + texelFetch(darkening, ivec2(0), 0).r);
    gl_Position = screen_corner();
}
