#version 330 core
// Copies the lux out of the light buffer, so that less has to be read back.
#include "surface.glsl"

uniform sampler2D light;
uniform usampler2D surfaces;
uniform sampler2D depths;
uniform float not_mapped;

out float lux;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    lux = texelFetch(light, pixel, 0).a;
#ifdef GROUND_ONLY
    bool is_sky = texelFetch(depths, pixel, 0).r >= 1.0;
    int finish = surface_unpack(texelFetch(surfaces, pixel, 0)).finish;
    bool is_ground = !is_sky && (finish == FINISH_ROAD || finish == FINISH_VERGE);
    lux = is_ground ? lux : not_mapped;
#endif
}
