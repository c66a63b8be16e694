#version 330 core
// Adds the scene's reflection to the wet road: sharp in a puddle, and blurred where the road is
// rough. The distortion by the normal (0.1) and the blurred strength (0.25) are tuned by eye.
#include "gloss.glsl"
#include "view.glsl"

uniform usampler2D surfaces;
uniform sampler2D sharp;
uniform sampler2D blurred;

out vec4 light;

void main()
{
    Surface surface = surface_unpack(texelFetch(surfaces, ivec2(gl_FragCoord.xy), 0));
    vec2 place = gl_FragCoord.xy / vec2(textureSize(surfaces, 0));
    place = vec2(place.x + 0.1 * surface.normal.y, 1.0 - place.y);
    vec3 image = mix(0.25 * surface.wetness * textureLod(blurred, place, 0.0).rgb,
                     textureLod(sharp, place, 0.0).rgb, square(surface.water));
    float cos_view = saturate(-normalize(view_ray(gl_FragCoord.xy)).z);
    light = vec4(surface.finish == FINISH_ROAD ? image * fresnel(cos_view) : vec3(0.0), 0.0);
}
