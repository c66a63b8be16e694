// Classifies the road as dry, wet, drenched or under a puddle, after Nakamae and others (1990). The
// heights and thresholds in this file are our own, tuned by eye.
#include "common.glsl"

uniform sampler2D heights; // four octaves from -1 to 1, coarsest first
uniform float rain;        // 0 dry, 1 as wet as it gets

// Where the road's textures start. Any place would do, but another moves every stone and puddle, and
// so changes the luminances that users have picked.
const vec2 TEXTURE_ORIGIN_M = vec2(0.0, -1.75);
const vec2 HEIGHTS_SIZE_M = vec2(48.0, 16.0);
const vec4 OCTAVE_HEIGHTS_MM = vec4(4.0, 2.0, 0.8, 0.5);
const float CROWN_SLOPE = 0.01;
const float CROWN_REACH_M = 4.1; // or the outer lanes of a wide road would lie under water
const float RUT_DEPTH_MM = 4.0;

struct Wetness {
    float wetness;
    float water; // 0 none, 1 a puddle; values between mean drenched
    float slope; // positive where the surface rises to the left
};

// `place_m` is along the road, and to the left of its crown. Water runs off the crown, so only a small
// part of the crown's height counts toward where it collects, and no more of it beyond CROWN_REACH_M.
Wetness road_wetness(vec2 place_m, float off_lane_m)
{
    vec4 texel = texture(heights, (place_m - TEXTURE_ORIGIN_M) / HEIGHTS_SIZE_M);
    vec4 octaves_mm = OCTAVE_HEIGHTS_MM * (2.0 * texel - 1.0);
    float off_rut_m = abs(off_lane_m) - 0.78;
    float rut = square(saturate(1.0 - square(off_rut_m / 0.45)));
    float lie_mm = 1.0 - 0.55 * min(abs(place_m.y), CROWN_REACH_M) - RUT_DEPTH_MM * rut;

    // Each class uses its own set of octaves, so that puddles form in hollows at different heights.
    float wet_mm = lie_mm + octaves_mm.y + octaves_mm.z + octaves_mm.w;
    float drenched_mm = lie_mm + octaves_mm.x + octaves_mm.y + octaves_mm.z;
    float puddle_mm = lie_mm + octaves_mm.x + octaves_mm.y;
    float wetness = saturate((mix(-9.0, 14.0, rain) - wet_mm) / 2.0);
    float drenched = saturate((mix(-9.0, -2.0, rain) - drenched_mm) / 2.0);
    float puddle = saturate((mix(-9.0, -4.0, rain) - puddle_mm) / 0.5);
    float bumps = dot(octaves_mm, vec4(0.0005, 0.002, 0.012, 0.03));
    return Wetness(max(wetness, puddle), max(0.5 * drenched * wetness, puddle),
                   (1.0 - puddle) * (bumps - CROWN_SLOPE * sign(place_m.y)));
}
