#version 330 core
// Single scattering in fog: ray marching along each view ray, at low resolution.
#ifndef COARSE_LIGHT
#define COARSE_LIGHT
#endif
#include "common.glsl"
#include "light.glsl"
#include "surface.glsl"
#include "view.glsl"

uniform usampler2D surfaces;
uniform sampler2D depths;
uniform vec2 pixel_scale; // of the whole picture's pixels to one of these
uniform float step_shift;
uniform bool shines_backward;

out vec4 inscatter;

// Chosen by eye, as a trade of noise against speed.
const int STEPS = 24;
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

// The part of the ray that is in front of the lamp.
vec2 lit_stretch_m(vec3 lamp_m, vec3 direction, float length_m)
{
    float start_m = (light_axes * (eye_m - lamp_m)).z;
    float rate = (light_axes * direction).z;
    float crossing_m = clamp(-start_m / (rate + (rate < 0.0 ? -1e-6 : 1e-6)), 0.0, length_m);
#ifdef IMAGER
    return shines_backward ? vec2(0.0, length_m) : imager_clip_m(vec2(0.0, length_m), light_axes * (eye_m - lamp_m), light_axes * direction);
#else
    return shines_backward ? vec2(0.0, length_m) : rate < 0.0 ? vec2(0.0, crossing_m) : vec2(crossing_m, length_m);
#endif
}

// Integrates along the ray with the substitution t = nearest + gap * sinh(u). Equal steps in u are
// short near the lamp, where the light changes quickly, and longer far from it.
vec3 integrate(Light light, sampler2D beam, vec3 direction, float length_m, float shift)
{
    float nearest_m = dot(light.place.xyz - eye_m, direction);
    float gap_m = max(distance(eye_m + nearest_m * direction, light.place.xyz), LENS_RADIUS_M);
    vec2 ends = (lit_stretch_m(light.place.xyz, direction, length_m) - nearest_m) / gap_m;
    ends = sign(ends) * log(abs(ends) + sqrt(ends * ends + 1.0));
    float step_size = (ends.y - ends.x) / float(STEPS);
    float growth = exp(step_size);
    float power = exp(ends.x + shift * step_size);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < STEPS; i++, power *= growth) {
        float along_m = nearest_m + 0.5 * gap_m * (power - 1.0 / power);
        Arrival arrival = light_arriving(light, beam, eye_m + along_m * direction);
        float scattered = arrival.facing_lx * phase(dot(arrival.to_light, direction)) * exp(-fog_per_m * along_m) * (power + 1.0 / power);
        sum += scattered * tint_rgb(arrival.tint);
    }
    return fog_per_m * sum * 0.5 * gap_m * step_size;
}

void main()
{
    vec2 pixel = gl_FragCoord.xy * pixel_scale;
    vec3 ray = view_ray(pixel);
    float length_m = MAX_OPTICAL_DEPTH / fog_per_m;
    if (texelFetch(depths, ivec2(pixel), 0).r < 1.0) {
        length_m = min(length_m, surface_unpack(texelFetch(surfaces, ivec2(pixel), 0)).depth_m * length(ray));
    }
    // Interleaved sampling: the four pixels of each 2 x 2 block offset their steps differently, and
    // the blur that follows averages them.
    ivec2 parity = ivec2(gl_FragCoord.xy) & 1;
    float shift = (float(2 * (parity.x ^ parity.y) + parity.y) + step_shift) / 4.0;
    vec3 sum = integrate(first_light, first_beam, normalize(ray), length_m, shift);
#ifdef PAIR
    sum += integrate(second_light, second_beam, normalize(ray), length_m, shift);
#endif
    inscatter = vec4(sum * light_colour, 0.0);
}
