#version 330 core
// Sums up a tile of the picture, once our own lamps have lit it. A tile of sky is left as it was cleared.
#include "common.glsl"
#include "projection.glsl"
#include "tile.glsl"
#include "tone.glsl"

uniform sampler2D depths;
uniform usampler2D surfaces;
uniform sampler2D light;
uniform sampler2D adapted_stops;
uniform float white_cd_m2;

out uvec4 texel;

// Depth is read on a chequerboard, so that no thin post or strip is missed. The rest changes slowly
// along a surface, and is read at the nearest pixel and at these intervals.
const ivec2 SAMPLE_STRIDE_PX = ivec2(8, 2);

// As the depth buffer has them.
struct DepthRange {
    float near, far;
    ivec2 nearest_pixel;
};

struct Extremes {
    float darkest_cd_m2, albedo;
    int finishes;
    vec3 low_normal, high_normal;
};

ivec2 pixel_at(ivec2 offset_px)
{
    return min(ivec2(gl_FragCoord.xy) * TILE_PX + offset_px, textureSize(depths, 0) - 1);
}

DepthRange depth_range()
{
    DepthRange range = DepthRange(1.0, 0.0, ivec2(0));
    for (int y = 0; y < TILE_PX.y; y++) {
        for (int x = 0; x < TILE_PX.x; x += 2) {
            ivec2 pixel = pixel_at(ivec2(x + (y & 1), y));
            float depth = texelFetch(depths, pixel, 0).r;
            range.nearest_pixel = depth < range.near ? pixel : range.nearest_pixel;
            range.near = min(range.near, depth);
            range.far = max(range.far, depth < 1.0 ? depth : 0.0);
        }
    }
    return range;
}

Extremes extremes_at(ivec2 pixel)
{
    Surface surface = surface_unpack(texelFetch(surfaces, pixel, 0));
    float albedo = max(surface.albedo.r, max(surface.albedo.g, surface.albedo.b));
    return Extremes(texelFetch(light, pixel, 0).g, albedo, 1 << surface.finish, surface.normal, surface.normal);
}

Extremes extremes_of_tile(ivec2 nearest_pixel)
{
    Extremes found = extremes_at(nearest_pixel);
    for (int y = 0; y < TILE_PX.y; y += SAMPLE_STRIDE_PX.y) {
        for (int x = 0; x < TILE_PX.x; x += SAMPLE_STRIDE_PX.x) {
            ivec2 pixel = pixel_at(ivec2(x + y, y));
            Extremes here = extremes_at(texelFetch(depths, pixel, 0).r < 1.0 ? pixel : nearest_pixel);
            found = Extremes(min(found.darkest_cd_m2, here.darkest_cd_m2), max(found.albedo, here.albedo),
                             found.finishes | here.finishes, min(found.low_normal, here.low_normal),
                             max(found.high_normal, here.high_normal));
        }
    }
    return found;
}

// The light that makes a pixel one step brighter on the screen.
float step_cd_m2(float cd_m2)
{
    float exposure = EXPOSED_WHITE / white_cd_m2;
#ifdef ADAPTS
    exposure *= exp2(texelFetch(adapted_stops, ivec2(0), 0).r);
#endif
    return 1.0 / (255.0 * tone_slope(max(cd_m2, 0.0) * exposure) * exposure);
}

void main()
{
    DepthRange range = depth_range();
    if (range.near >= 1.0) {
        discard;
    }
    Extremes extremes = extremes_of_tile(range.nearest_pixel);
    float spread = saturate(0.5 * distance(extremes.low_normal, extremes.high_normal));
    vec3 normal = extremes.low_normal + extremes.high_normal + vec3(0.0, 0.0, 1e-6);
    texel = tile_pack(Tile(view_depth_m(range.near), view_depth_m(range.far), step_cd_m2(extremes.darkest_cd_m2),
                           extremes.albedo, extremes.finishes, normal, spread));
}
