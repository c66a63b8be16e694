#version 330 core
// Draws the ground: paving, painted lines, verges and land. Without STRIPES the
// mesh is known to have no lines.
#include "common.glsl"
#include "surface_outputs.glsl"
#include "wet.glsl"

uniform sampler2D asphalt;

// ground.vert says what the fourth components hold.
in vec4 position_m;
in vec4 normal;
in vec4 road_place_m; // along, across, off the lane's middle, and off the paving
flat in vec4 first_pattern;
flat in vec4 second_pattern;
flat in vec4 paving_colour;
flat in vec4 first_paint;
flat in vec4 second_paint;

// Albedo in rgb, and the coefficient of retroreflected luminance R_L, in cd/m^2/lx, in a. These are
// plausible values, not measurements of a real road.
const vec4 GRAVEL = vec4(0.16, 0.14, 0.11, 0.020);
const vec4 GRASS = vec4(0.045, 0.075, 0.028, 0.011);
// R_L for each unit of albedo. They give asphalt 0.015, and white paint with its beads 0.150.
const float PAVING_RETRO = 0.015 / 0.0902;
const float PAINT_RETRO = 0.150 / 0.5978;

// tuned by eye: stretched along the road, as stones look at a grazing angle
const vec2 TEXTURE_SIZE_M = vec2(36.0, 4.0);

// The share of the pixel that a line covers. It is a box filter in closed form, so lines do not
// alias. `blur_m` is the pixel's size along and across the line. Lengths without a unit are in periods.
float line_cover(vec4 pattern, float off_m, vec2 blur_m)
{
    float dash = pattern.y;
    float blur = blur_m.x * pattern.z;
    vec2 ends = fract(road_place_m.x * pattern.z - pattern.w) + vec2(-0.5, 0.5) * blur;
    vec2 painted = floor(ends) * dash + min(fract(ends), dash);
    return (painted.y - painted.x) / blur * stripe_cover(off_m, pattern.x, blur_m.y);
}

vec4 with_lines(vec4 ground, float grain)
{
    vec2 off_stripes_m = vec2(position_m.w, normal.w);
    vec3 blur_m = fwidth(vec3(road_place_m.x, off_stripes_m)) + 1e-3;
    float first = line_cover(first_pattern, off_stripes_m.x, blur_m.xy);
    float second = min(line_cover(second_pattern, off_stripes_m.y, blur_m.xz), 1.0 - first);
    vec3 paint = (first * first_paint.rgb + second * second_paint.rgb) * (1.0 + 0.3 * grain);
    return ground * (1.0 - first - second) + vec4(paint, PAINT_RETRO * luminance_of(paint));
}

void main()
{
    float grain = 2.0 * texture(asphalt, (road_place_m.xy - TEXTURE_ORIGIN_M) * (1.0 / TEXTURE_SIZE_M)).r - 1.0;
    float off_paving_m = road_place_m.w;
    float blur_m = fwidth(off_paving_m) + 1e-3;
    // The edge of the grass and the strength of the grain are tuned by eye.
    float verge = saturate(off_paving_m / blur_m + 0.5);
    float grass = saturate((off_paving_m - 0.4 + 1.2 * grain) / (blur_m + 0.25) + 0.5);
    vec4 paving = vec4(paving_colour.rgb, PAVING_RETRO * luminance_of(paving_colour.rgb));
    vec4 ground = mix(paving, mix(GRAVEL, GRASS, grass), verge) * (1.0 + (0.9 + 0.7 * verge) * grain);
#ifdef STRIPES
    ground = with_lines(ground, grain);
#endif
    ground = max(ground, 0.0);

    int finish = verge < 0.5 ? FINISH_ROAD : FINISH_VERGE;
    Surface surface = Surface(fragment_depth_m(), normal.xyz, ground.rgb, finish, ground.a, 0.0, 0.0, 0.0);
#ifdef WET
    // A wet road keeps a quarter of its diffuse reflection. R_L falls from 15 to about 3 mcd/m^2/lx
    // on asphalt, and from 150 to about 35 on markings. The verge's factors are tuned by eye.
    Wetness wet = road_wetness(road_place_m.xy, road_place_m.z);
    surface.albedo *= mix(1.0, mix(0.25, 0.6, verge), wet.wetness);
    surface.retro *= mix(1.0, mix(0.22, 0.5, verge), wet.wetness);
    surface.wetness = wet.wetness * (1.0 - verge);
    surface.water = wet.water * (1.0 - verge);
    surface.bump = -wet.slope + 0.03 * grain * (1.0 - surface.water);
#endif
    surface_write_outputs(surface, position_m.xyz, vec3(paving_colour.w, first_paint.w, second_paint.w));
}
