#version 330 core
// Single scattering in fog: ray marching along each view ray, at low resolution.
#ifndef COARSE_LIGHT
#define COARSE_LIGHT
#endif
#include "common.glsl"
#include "lit_view.glsl"
#include "surface.glsl"

uniform usampler2D surfaces;
uniform sampler2D depths;
uniform vec2 pixel_scale; // of the whole picture's pixels to one of these
uniform vec2 grid_shift;  // in these pixels
uniform float step_shift;
uniform bool shines_backward;
// A pyramid round the bright part of each beam: left, bottom, right and top over forward.
uniform vec4 first_core;
uniform vec4 second_core;

out vec4 inscatter;

// Chosen by eye, as a trade of noise against speed.
const int STEPS = 20;
const float SHIFT_COUNT = 32.0;      // 4 neighbouring pixels times 8 antialiasing samples
const float MAX_OPTICAL_DEPTH = 7.0; // beyond this, less than 0.1 % of the light gets through

// The phase function is a blend of the Henyey-Greenstein and Draine functions. Its constants are
// the fit of Jendersie and d'Eon (2023) for droplets of 10 micrometres.
float henyey_greenstein(float g, float cosine)
{
    float per_root = inversesqrt(1.0 + g * g - 2.0 * g * cosine);
    return (1.0 - g * g) / (4.0 * PI) * per_root * per_root * per_root;
}

float phase(float cosine)
{
    const float G = 0.5557;
    const float A = 22.0;
    float draine = henyey_greenstein(G, cosine) * (1.0 + A * cosine * cosine) / (1.0 + A * (1.0 + 2.0 * G * G) / 3.0);
    return 0.518 * henyey_greenstein(0.9882, cosine) + 0.482 * draine;
}

// All the rays through one of our coarse pixels.
struct Bundle {
    vec3 direction;  // of the middle one, a unit vector
    vec3 across, up; // from one side of the bundle to the other, for each metre along it
    float length_m;
};

// Shortens a stretch of a ray to where `inside_m + rate * along_m` is positive.
vec2 clipped_m(vec2 stretch_m, float inside_m, float rate)
{
    float crossing_m = clamp(-inside_m / (rate + (rate < 0.0 ? -1e-9 : 1e-9)), stretch_m.x, stretch_m.y);
    return rate < 0.0 ? vec2(stretch_m.x, crossing_m) : vec2(crossing_m, stretch_m.y);
}

// Where the bundle enters the lamp's light, enters its core, leaves the core, and ends.
vec4 marks_m(vec3 lamp_m, vec4 core, Bundle bundle)
{
    const vec4 INWARD = vec4(1.0, 1.0, -1.0, -1.0);
    vec3 start_m = light_axes * (eye_m - lamp_m);
    vec3 direction = light_axes * bundle.direction;
    vec2 whole_m = vec2(0.0, bundle.length_m);
    vec2 lit_m = shines_backward ? whole_m : clipped_m(whole_m, start_m.z, direction.z);
    vec4 inside_m = INWARD * (start_m.xyxy - core * start_m.z);
    vec4 rates = INWARD * (direction.xyxy - core * direction.z) + 0.7 * length(bundle.across);
    vec2 core_m = lit_m;
    for (int side = 0; side < 4; side++) {
        core_m = clipped_m(core_m, inside_m[side], rates[side]);
    }
#ifdef IMAGER
    lit_m = shines_backward ? lit_m : core_m; // an imager has no light outside its core
#endif
    return vec4(lit_m.x, core_m.x < core_m.y ? core_m : lit_m.yy, lit_m.y);
}

// How many steps are taken before, within and after the core, which have these lengths.
vec3 step_counts(vec3 lengths)
{
    float spread_evenly = float(lengths.y > 0.0 ? STEPS / 2 : STEPS);
    vec2 outside = ceil(spread_evenly * lengths.xz / (lengths.x + lengths.y + lengths.z + 1e-9) - 1e-3);
    return vec3(outside.x, float(STEPS) - outside.x - outside.y, outside.y);
}

// Integrates along the ray with the substitution t = nearest + gap * sinh(u). Equal steps in u are
// short near the lamp, where the light changes quickly, and longer far from it. Each step lies on
// another ray of the bundle (by the R2 sequence), which smooths the edges of a beam.
vec3 integrate(Light light, BeamTextures beam, vec4 core, Bundle bundle, float shift)
{
    float nearest_m = dot(light.place.xyz - eye_m, bundle.direction);
    float least_gap_m = max(0.5 * nearest_m * length(bundle.across), LENS_RADIUS_M);
    float gap_m = max(distance(eye_m + nearest_m * bundle.direction, light.place.xyz), least_gap_m);
    vec4 marks = (marks_m(light.place.xyz, core, bundle) - nearest_m) / gap_m;
    marks = sign(marks) * log(abs(marks) + sqrt(marks * marks + 1.0));
    vec3 lengths = marks.yzw - marks.xyz;
    vec3 counts = step_counts(lengths);
    vec3 sizes = lengths / max(counts, 1.0);
    vec3 firsts = vec3(0.0, counts.x, counts.x + counts.y);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < STEPS; i++) {
        float steps = float(i) + shift;
        float size = steps < firsts.y ? sizes.x : steps < firsts.z ? sizes.y : sizes.z;
        float power = exp(marks.x + dot(clamp(steps - firsts, vec3(0.0), counts), sizes));
        float along_m = nearest_m + 0.5 * gap_m * (power - 1.0 / power);
        vec2 aside = fract(vec2(0.7548777, 0.5698403) * (float(i) + SHIFT_COUNT * shift * float(STEPS))) - 0.5;
        vec3 direction = bundle.direction + aside.x * bundle.across + aside.y * bundle.up;
        Arrival arrival = light_arriving(light, beam, eye_m + along_m * direction);
        float scattered = arrival.facing_lx * phase(dot(arrival.to_light, bundle.direction)) * exp(-fog_per_m * along_m);
        sum += scattered * (power + 1.0 / power) * size * tint_rgb(arrival.tint);
    }
    return fog_per_m * sum * 0.5 * gap_m;
}

void main()
{
    vec2 pixel = (gl_FragCoord.xy + grid_shift) * pixel_scale;
    vec3 ray = view_ray(pixel);
    float length_m = MAX_OPTICAL_DEPTH / fog_per_m;
    if (texelFetch(depths, ivec2(pixel), 0).r < 1.0) {
        length_m = min(length_m, surface_unpack(texelFetch(surfaces, ivec2(pixel), 0)).depth_m * length(ray));
    }
    // At full resolution, antialiasing does the smoothing.
    vec2 spread = pixel_scale * float(pixel_scale.x > 1.0) / length(ray);
    Bundle bundle = Bundle(normalize(ray), spread.x * pixel_to_ray[0], spread.y * pixel_to_ray[1], length_m);
    // Interleaved sampling: the four pixels of each 2 x 2 block offset their steps differently, and
    // the blur that follows averages them.
    ivec2 parity = ivec2(gl_FragCoord.xy) & 1;
    float shift = (float(2 * (parity.x ^ parity.y) + parity.y) + step_shift) / 4.0;
    vec3 sum = integrate(first_light(), first_beam, first_core, bundle, shift);
#ifdef PAIR
    sum += integrate(second_light(), second_beam, second_core, bundle, shift);
#endif
    inscatter = vec4(sum * light_colour, 0.0);
}
