#version 330 core
// The picture, to be blended over the enlarged lamps. Alpha is the share of it that is left.
#include "per_draw.glsl"

uniform sampler2D light;

PER_DRAW float dimming;

out vec4 result;

void main()
{
    result = vec4(texelFetch(light, ivec2(gl_FragCoord.xy), 0).rgb, dimming);
}
