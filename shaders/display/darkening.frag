#version 330 core
// One lamp's part of the darkening by dazzle. Blending adds the lamps up in a single texel.
#include "per_draw.glsl"

uniform float darkening;

PER_DRAW float seen_share;

out vec4 sum;

void main()
{
    sum = vec4(darkening * seen_share);
}
