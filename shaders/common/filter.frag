#version 330 core
// A weighted sum of a few shifted copies of a picture, which is dark beyond its edges.
#include "taps.glsl"

uniform sampler2D picture;

in vec2 place;

out vec4 sum;

void main()
{
    sum = vec4(0.0);
    for (int i = 0; i < TAPS; i++) {
        vec2 there = place + tap_shifts[i];
        bool is_inside = all(lessThanEqual(abs(there - 0.5), vec2(0.5)));
        sum.rgb += is_inside ? tap_weights[i] * textureLod(picture, there, 0.0).rgb : vec3(0.0);
    }
}
