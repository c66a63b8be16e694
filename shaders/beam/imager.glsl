// Looks up the intensity of an imager in a given direction, at the imager's own resolution. The
// fields are those of lid_imager.h. Plain GLSL refuses the include below: put beam.glsl before this
// file, and drop that line. See lid(3).
#ifndef LID_IMAGER_GLSL
#define LID_IMAGER_GLSL
#include "beam.glsl"

struct lid_imager {
    vec4 grid;      // as for lid_candela
    vec4 lens_grid; // likewise
    vec2 pixels;    // columns and rows
    float veil;
    float mean; // the frame's mean flux
};

// All that an imager does in one direction, whatever its frame.
struct lid_imager_ray {
    vec2 on_off_cd;
    vec2 pixel;
    vec2 sigma; // of the blur, in pixels
    bool is_in_frame;
};

vec4 lid_table_at(sampler2D table, vec4 grid, vec2 angles_deg, out bool inside)
{
    vec2 size = vec2(textureSize(table, 0));
    vec2 node = (angles_deg - grid.xy) / grid.zw;
    inside = all(lessThanEqual(abs(2.0 * node - (size - 1.0)), size - 0.9995));
    return textureLod(table, (node + 0.5) / size, 0.0);
}

// `scans` is RG32F on the imager's grid, and holds on_cd and off_cd. `lens` is RGBA32F on its
// lens_grid, and holds to_pixel, and then lid_imager_blur at that pixel.
// Like every texture here, they need GL_LINEAR and GL_CLAMP_TO_EDGE.
lid_imager_ray lid_imager_ray_at(lid_imager imager, sampler2D scans, sampler2D lens, vec3 direction)
{
    vec2 angles_deg = lid_angles_deg(direction);
    bool is_scanned;
    bool is_in_lens;
    vec2 on_off_cd = lid_table_at(scans, imager.grid, angles_deg, is_scanned).rg;
    vec4 place = lid_table_at(lens, imager.lens_grid, angles_deg, is_in_lens);
    bool is_in_frame = is_in_lens && all(lessThanEqual(abs(2.0 * place.xy - imager.pixels), imager.pixels));
    return lid_imager_ray(is_scanned ? on_off_cd : vec2(0.0), place.xy, place.zw, is_in_frame);
}

// The share of a Gaussian that lies below so many sigmas, by Abramowitz and Stegun's 7.1.27, which
// is within 0.00025.
vec2 lid_gaussian_below(vec2 sigmas)
{
    vec2 x = min(abs(sigmas), 6.0) * 0.70710678;
    vec2 root = 1.0 + x * (0.278393 + x * (0.230389 + x * (0.000972 + x * 0.078108)));
    root *= root;
    return 0.5 + sign(sigmas) * (0.5 - 0.5 / (root * root));
}

// Two neighbouring pixels in one filtered fetch: where to fetch, and their joint weight. `below` is
// the Gaussian's share before the first, and moves on past the second.
vec2 lid_pixel_pair(float first, float end, float centre, float sigma, inout float below)
{
    vec2 edges = first + vec2(1.0, 2.0);
    vec2 up_to = mix(lid_gaussian_below((edges - centre) / sigma), vec2(1.0), step(end, edges));
    float weight = up_to.y - below;
    below = up_to.y;
    return vec2(first + 0.5 + (up_to.y - up_to.x) / max(weight, 1e-9), weight);
}

// The blurred flux, from a texture of each pixel's value to the power gamma, with the top row first.
// It takes about (4 sigma + 1)^2 fetches. From a sigma of 1.5 pixels it is cheaper to blur the frame
// once, and to pass its value at ray.pixel to lid_imager_candela.
float lid_imager_local(sampler2D flux, lid_imager_ray ray)
{
    const float REACH = 4.0; // in sigmas
    vec2 per_pixel = 1.0 / vec2(textureSize(flux, 0));
    vec2 sigma = max(ray.sigma, 1e-5);
    vec2 first = floor(ray.pixel - REACH * sigma);
    vec2 end = ray.is_in_frame ? floor(ray.pixel + REACH * sigma) + 1.0 : first;
    float local = 0.0;
    float above = 0.0;
    for (float row = first.y; row < end.y; row += 2.0) {
        vec2 down = lid_pixel_pair(row, end.y, ray.pixel.y, sigma.y, above);
        float left = 0.0;
        for (float column = first.x; column < end.x; column += 2.0) {
            vec2 across = lid_pixel_pair(column, end.x, ray.pixel.x, sigma.x, left);
            local += across.y * down.y * textureLod(flux, vec2(across.x, down.x) * per_pixel, 0.0).r;
        }
    }
    return local;
}

// The intensity at weight 1. `local` is the blurred flux at ray.pixel.
float lid_imager_candela(lid_imager imager, lid_imager_ray ray, float local)
{
    float share = mix(ray.is_in_frame ? local : imager.mean, imager.mean, imager.veil);
    return max(mix(ray.on_off_cd.y, ray.on_off_cd.x, share), 0.0);
}

#endif
