#version 330 core
// The road, its markings and its verges, computed for each pixel on the plane z = 0.
#include "common.glsl"
#include "surface.glsl"
#include "view.glsl"
#include "wet.glsl"

uniform sampler2D asphalt;
uniform float travelled_m;
uniform float curvature_per_m;

out uvec4 texel;

// Albedo in rgb, and the coefficient of retroreflected luminance R_L, in cd/m^2/lx, in a. These are
// plausible values, not measurements of a real road.
const vec4 ASPHALT = vec4(0.09, 0.09, 0.093, 0.015);
const vec4 MARKING = vec4(0.6, 0.6, 0.57, 0.150);
const vec4 GRAVEL = vec4(0.16, 0.14, 0.11, 0.020);
const vec4 GRASS = vec4(0.045, 0.075, 0.028, 0.011);

const float LANE_WIDTH_M = 3.5; // as in road.h
const float LINE_WIDTH_M = 0.12;
const float DASH_M = 3.0;
const float DASH_PERIOD_M = 9.0;
const float SHOULDER_M = 0.55;
// tuned by eye: stretched along the road, as stones look at a grazing angle
const vec2 TEXTURE_SIZE_M = vec2(36.0, 4.0);

// Metres along our lane, and to the left of its middle.
vec2 road_place(vec2 point_m)
{
#ifdef CURVED
    vec2 from_centre = vec2(point_m.x * curvature_per_m, 1.0 - point_m.y * curvature_per_m);
    point_m = vec2(atan(from_centre.x, from_centre.y), 1.0 - length(from_centre)) / curvature_per_m;
#endif
    return point_m + vec2(travelled_m, 0.0);
}

float painted_length_m(float along_m)
{
    float dashes = floor(along_m / DASH_PERIOD_M);
    return dashes * DASH_M + min(along_m - dashes * DASH_PERIOD_M, DASH_M);
}

// The markings are box-filtered over the pixel in closed form, so they do not alias.
float marking_cover(float along_m, float off_centre_m, vec2 blur_m)
{
    along_m = mod(along_m, DASH_PERIOD_M);
    float dashed = (painted_length_m(along_m + 0.5 * blur_m.x) -
                    painted_length_m(along_m - 0.5 * blur_m.x)) / blur_m.x;
    return dashed * stripe_cover(off_centre_m, LINE_WIDTH_M, blur_m.y) +
           stripe_cover(off_centre_m - LANE_WIDTH_M, LINE_WIDTH_M, blur_m.y);
}

void main()
{
    vec3 ray = view_ray(gl_FragCoord.xy);
    float depth_m = -eye_m.z / ray.z;
    vec2 place_m = road_place(eye_m.xy + depth_m * ray.xy);
    vec2 blur_m = fwidth(place_m) + 1e-3;
    float grain = 2.0 * texture(asphalt, place_m / TEXTURE_SIZE_M).r - 1.0;

    float off_centre_m = abs(place_m.y - 0.5 * LANE_WIDTH_M);
    float off_road_m = off_centre_m - LANE_WIDTH_M - SHOULDER_M;
    // The edge of the grass and the strength of the grain are tuned by eye.
    float verge = saturate(off_road_m / blur_m.y + 0.5);
    float grass = saturate((off_road_m - 0.4 + 1.2 * grain) / (blur_m.y + 0.25) + 0.5);
    vec4 ground = mix(ASPHALT, mix(GRAVEL, GRASS, grass), verge) * (1.0 + (0.9 + 0.7 * verge) * grain);
    ground = mix(ground, MARKING * (1.0 + 0.3 * grain), marking_cover(place_m.x, off_centre_m, blur_m));
    ground = max(ground, 0.0);

    Surface surface = Surface(depth_m, vec3(0.0, 0.0, 1.0), ground.rgb, FINISH_ROAD, ground.a, 0.0, 0.0);
#ifdef WET
    // A wet road keeps a quarter of its diffuse reflection. R_L falls from 15 to about 3 mcd/m^2/lx
    // on asphalt, and from 150 to about 35 on markings. The verge's factors are tuned by eye.
    Wetness wet = road_wetness(place_m, place_m.y - 0.5 * LANE_WIDTH_M, LANE_WIDTH_M);
    surface.albedo *= mix(1.0, mix(0.25, 0.6, verge), wet.wetness);
    surface.retro *= mix(1.0, mix(0.22, 0.5, verge), wet.wetness);
    surface.wetness = wet.wetness * (1.0 - verge);
    surface.water = wet.water * (1.0 - verge);
    surface.normal = normalize(vec3(0.0, -wet.slope + 0.03 * grain * (1.0 - surface.water), 1.0));
#endif
    texel = surface_pack(surface);
}
