#version 330 core
// Adds indirect light, which every surface reflects diffusely. With ENLARGE the light was gathered
// at low resolution, and is upsampled with a bilateral filter: texels on other surfaces get little
// weight. The filter's constants are tuned by eye.
#include "common.glsl"
#include "surface.glsl"
#include "view.glsl"

uniform usampler2D surfaces;
uniform sampler2D bounced;
uniform int cell;

out vec4 light;

vec3 enlarged(Surface surface)
{
    vec2 place = (floor(gl_FragCoord.xy) - float(cell / 2)) / float(cell);
    vec3 point_m = surface.depth_m * view_ray(gl_FragCoord.xy);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        vec2 corner = floor(place) + vec2(i & 1, i >> 1);
        ivec2 small = clamp(ivec2(corner), ivec2(0), textureSize(bounced, 0) - 1);
        ivec2 pixel = min(small * cell + cell / 2, textureSize(surfaces, 0) - 1);
        Surface other = surface_unpack(texelFetch(surfaces, pixel, 0));
        float off_plane = dot(other.depth_m * view_ray(vec2(pixel) + 0.5) - point_m, surface.normal) / max(surface.depth_m, 1e-6);
        float unlike = 4.0 * (1.0 - dot(other.normal, surface.normal)) + 100.0 * abs(off_plane);
        vec2 nearness = 1.001 - abs(place - corner);
        sum += vec4(texelFetch(bounced, small, 0).rgb, 1.0) * nearness.x * nearness.y / square(0.05 + square(unlike));
    }
    return sum.rgb / sum.a;
}

void main()
{
    Surface surface = surface_unpack(texelFetch(surfaces, ivec2(gl_FragCoord.xy), 0));
#ifdef ENLARGE
    vec3 lux = enlarged(surface);
#else
    vec3 lux = texelFetch(bounced, ivec2(gl_FragCoord.xy), 0).rgb;
#endif
    light = vec4(surface.albedo * lux / PI, luminance_of(lux));
}
