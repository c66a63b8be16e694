#version 330 core
// Adds the fog's in-scattered light. Alpha is the transmittance between the surface and the eye.
#include "surface.glsl"
#include "view.glsl"

uniform usampler2D surfaces;
uniform sampler2D inscatter;
uniform vec2 grid_shift; // in the pixels of `inscatter`
uniform float extinction_per_m;

out vec4 light;

void main()
{
    vec2 place = gl_FragCoord.xy / vec2(textureSize(surfaces, 0)) - grid_shift / vec2(textureSize(inscatter, 0));
    light = vec4(textureLod(inscatter, place, 0.0).rgb, 0.0);
#ifndef SKY
    float depth_m = surface_unpack(texelFetch(surfaces, ivec2(gl_FragCoord.xy), 0)).depth_m;
    light.a = exp(-extinction_per_m * depth_m * length(view_ray(gl_FragCoord.xy)));
#endif
}
