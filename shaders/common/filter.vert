#version 330 core
#define VERTEX_STAGE
#include "screen.glsl"
#include "taps.glsl"

uniform vec2 shifts[TAPS];
uniform vec3 weights[TAPS];

out vec2 place; // from 0 to 1

void main()
{
    gl_Position = screen_corner();
    place = 0.5 * gl_Position.xy + 0.5;
    for (int i = 0; i < TAPS; i++) {
        tap_shifts[i] = AS_OUTPUT(shifts[i]);
        tap_weights[i] = AS_OUTPUT(weights[i]);
    }
}
