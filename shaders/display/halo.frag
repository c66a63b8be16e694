#version 330 core
// A lamp's halo. It falls with the cube of the angle, and is faded out toward the sprite's edge.
#include "per_draw.glsl"

uniform vec3 edge_cd_m2;    // what it would be at the edge, without that fading
uniform float core_squared; // the lamp's own radius, as a share of the sprite's, squared

in vec2 offset;
PER_DRAW float seen_share;

out vec4 light;

void main()
{
    float off_squared = dot(offset, offset);
    float per_off = inversesqrt(off_squared + core_squared);
    float fading = max(1.0 - off_squared * off_squared, 0.0);
    light = vec4(edge_cd_m2 * (seen_share * per_off * per_off * per_off * fading * fading), 0.0);
}
