// With IMAGER, a light is one imager of a lamp. Its frame is blurred already, unless IMAGER_BLURS.
#ifndef IMAGER_LIGHT_GLSL
#define IMAGER_LIGHT_GLSL
#include "imager.glsl"

uniform lid_imager imager;
uniform float imager_weight;
uniform sampler2D imager_lens;
uniform sampler2D imager_flux;
uniform vec4 imager_flux_mapping; // from a pixel to imager_flux: a factor in xy, and an offset in zw
uniform vec4 imager_slopes;       // a pyramid that holds its light: left, bottom, right and top over forward

float imager_candela(sampler2D scans, vec3 direction)
{
    lid_imager_ray ray = lid_imager_ray_at(imager, scans, imager_lens, direction);
#if defined(IMAGER_BLURS) && !defined(COARSE_LIGHT)
    float local = lid_imager_local(imager_flux, ray);
#else
    float local = textureLod(imager_flux, ray.pixel * imager_flux_mapping.xy + imager_flux_mapping.zw, 0.0).r;
#endif
    return imager_weight * lid_imager_candela(imager, ray, local);
}

// Shortens a stretch of a ray to what lies in the pyramid. The ray is in the lamp's axes.
vec2 imager_clip_m(vec2 stretch_m, vec3 start_m, vec3 direction)
{
    const vec4 INWARD = vec4(1.0, 1.0, -1.0, -1.0);
    vec4 inside_m = INWARD * (start_m.xyxy - imager_slopes * start_m.z);
    vec4 rates = INWARD * (direction.xyxy - imager_slopes * direction.z);
    for (int side = 0; side < 4; side++) {
        float crossing_m = -inside_m[side] / (rates[side] + (rates[side] < 0.0 ? -1e-9 : 1e-9));
        crossing_m = clamp(crossing_m, stretch_m.x, stretch_m.y);
        stretch_m = rates[side] < 0.0 ? vec2(stretch_m.x, crossing_m) : vec2(crossing_m, stretch_m.y);
    }
    return stretch_m;
}

#endif
