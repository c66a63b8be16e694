// With IMAGER, a light is one imager of a lamp. Its frame is blurred already, unless IMAGER_BLURS.
#ifndef IMAGER_LIGHT_GLSL
#define IMAGER_LIGHT_GLSL
#include "imager.glsl"

uniform lid_imager imager;
uniform float imager_weight;
uniform sampler2D imager_lens;
uniform sampler2D imager_flux;
uniform vec4 imager_flux_mapping; // from a pixel to imager_flux: a factor in xy, and an offset in zw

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

#endif
