#version 330 core
// Adds the scene's reflection to the wet road: sharp in a puddle, and blurred where the road is
// rough. The distortion by the bumps (0.1) and the blurred strength (0.25) are tuned by eye.
#include "gloss.glsl"
#include "view.glsl"

uniform usampler2D surfaces;
uniform sampler2D sharp;
uniform sampler2D blurred;

PER_DRAW mat4x3 to_image;

out vec4 light;

void main()
{
    Surface surface = surface_unpack(texelFetch(surfaces, ivec2(gl_FragCoord.xy), 0));
    vec3 ray = view_ray(gl_FragCoord.xy);
    // The image was drawn for one plane. Where the road leaves that plane, we follow the reflected ray
    // and guess that it meets something as far beyond the road as the eye is before it.
    vec3 seen_m = eye_m + surface.depth_m * (ray + reflect(ray, surface.normal));
    vec3 clip = to_image * vec4(seen_m, 1.0);
    vec2 place = 0.5 + vec2(0.5, -0.5) * clip.xy / max(clip.z, 1e-3) + vec2(0.1 * surface.bump, 0.0);
    vec3 image = mix(0.25 * surface.wetness * textureLod(blurred, place, 0.0).rgb,
                     textureLod(sharp, place, 0.0).rgb, square(surface.water));
    float cos_view = saturate(-dot(normalize(ray), surface.normal));
    light = vec4(surface.finish == FINISH_ROAD ? image * fresnel(cos_view) : vec3(0.0), 0.0);
}
