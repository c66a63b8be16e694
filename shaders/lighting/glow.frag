#version 330 core
#include "per_draw.glsl"

uniform vec3 disc_cd_m2;

in vec2 offset;
PER_DRAW float seen_share;

out vec4 light;

void main()
{
    // A bell-shaped profile that reaches zero at the sprite's edge, which is 1.5 radii out. The
    // factor 4/3 gives it the same integral as a uniform disc of one radius.
    float inside = max(1.0 - dot(offset, offset), 0.0);
    light = vec4(disc_cd_m2 * seen_share * inside * inside * (4.0 / 3.0), 0.0);
}
