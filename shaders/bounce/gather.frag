#version 330 core
// Sums the illuminance from all virtual point lights (VPLs), at low resolution.
#include "common.glsl"
#include "surface.glsl"
#include "view.glsl"

uniform usampler2D surfaces;
uniform sampler2D vpls; // one row per VPL: position and area, normal, flux
uniform int cell;

out vec4 lux;

void main()
{
    ivec2 pixel = min(ivec2(gl_FragCoord.xy) * cell + cell / 2, textureSize(surfaces, 0) - 1);
    Surface surface = surface_unpack(texelFetch(surfaces, pixel, 0));
    vec3 point_m = eye_m + surface.depth_m * view_ray(vec2(pixel) + 0.5);
    vec3 sum = vec3(0.0);
    int count = textureSize(vpls, 0).y;
    for (int i = 0; i < count; i++) {
        // As vpl_share_per_m2 in vpl.h.
        vec4 place = texelFetch(vpls, ivec2(0, i), 0);
        vec3 offset_m = place.xyz - point_m;
        float squared = dot(offset_m, offset_m) + 1e-6;
        float cosines = max(dot(surface.normal, offset_m), 0.0) * max(-dot(texelFetch(vpls, ivec2(1, i), 0).xyz, offset_m), 0.0);
        sum += texelFetch(vpls, ivec2(2, i), 0).rgb * cosines / (squared * (PI * squared + place.w));
    }
    lux = vec4(sum, 0.0);
}
