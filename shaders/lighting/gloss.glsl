// Specular reflection from the road, and what a puddle does to the light that enters it.
#ifndef GLOSS_GLSL
#define GLOSS_GLSL
#include "common.glsl"
#include "surface.glsl"

const float WATER_INDEX = 1.33;
// The depth and the colour are tuned by eye.
const float PUDDLE_DEPTH_M = 0.006;
const vec3 MUD_COLOUR = vec3(0.55, 0.38, 0.2);

// Schlick's approximation of the Fresnel reflectance. Water reflects 2 % at normal incidence.
float fresnel(float cosine)
{
    return 0.02 + 0.98 * square(square(1.0 - cosine)) * (1.0 - cosine);
}

// Cook-Torrance with the GGX distribution and Smith's masking, times the light's cosine.
float cook_torrance(float roughness, float cos_half, float cos_light, float cos_view)
{
    float a2 = square(roughness);
    float facets = a2 / (PI * square(square(cos_half) * (a2 - 1.0) + 1.0));
    vec2 cosines = vec2(cos_light, cos_view);
    vec2 masking = cosines + sqrt(a2 + (1.0 - a2) * cosines * cosines);
    return facets * cos_light / (masking.x * masking.y);
}

// Only this share of dry asphalt is glossy. That gives it a specular factor S1 of 0.7, which is within
// the CIE's road class R2. Water covers all of it.
const float DRY_GLOSSY_SHARE = 0.2;

// The roughnesses of dry asphalt, wet asphalt and water are tuned by hand.
float road_gloss(Surface surface, vec3 to_light, vec3 to_eye)
{
    vec3 halfway = unit_or_zero(to_light + to_eye);
    float roughness = mix(mix(0.35, 0.2, surface.wetness), 0.035, sqrt(surface.water));
    vec3 normal = surface.normal;
    vec3 bumped = normal;
#ifdef WET
    bumped = normalize(normal + surface.bump * vec3(0.0, normal.z, -normal.y));
#endif
    float gloss = cook_torrance(roughness, dot(bumped, halfway), saturate(dot(normal, to_light)), saturate(dot(normal, to_eye)));
    gloss *= mix(DRY_GLOSSY_SHARE, 1.0, surface.wetness);
    return surface.finish == FINISH_ROAD ? gloss * fresnel(saturate(dot(halfway, to_eye))) : 0.0;
}

// Snell's law shortens the part of the direction that lies along the surface.
vec3 refracted(vec3 above, vec3 normal)
{
    vec3 across = (above - dot(above, normal) * normal) / WATER_INDEX;
    return across + sqrt(1.0 - dot(across, across)) * normal;
}

// The light that leaves a puddle: the reflection from its bottom, attenuated by the mud, plus
// single scattering by the mud. `mud_per_m` is the extinction coefficient, and the phase function
// is that of a Lambertian sphere.
vec3 through_water(vec3 bottom, float mud_per_m, vec3 normal, vec3 to_light, vec3 to_eye)
{
    vec3 inward = refracted(to_light, normal);
    vec3 outward = refracted(to_eye, normal);
    float cos_in = dot(inward, normal);
    float cos_out = dot(outward, normal);
    float cos_light = saturate(dot(to_light, normal));
    float clear = exp(-mud_per_m * PUDDLE_DEPTH_M * (1.0 / cos_in + 1.0 / cos_out));
    float cosine = clamp(dot(inward, outward), -1.0, 1.0);
    float phase = 8.0 / (3.0 * PI) * (sqrt(1.0 - square(cosine)) + (PI - acos(cosine)) * cosine);
    vec3 mud = MUD_COLOUR * phase / (4.0 * PI) * (1.0 - clear) * cos_light / (cos_in + cos_out);
    return (bottom * clear + mud) * (1.0 - fresnel(cos_light)) * (1.0 - fresnel(saturate(dot(to_eye, normal))));
}

#endif
