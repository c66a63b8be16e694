// What a white light, or a PAIR, adds to the light buffer: cd/m^2 in rgb, and E = I cos e / r^2 in a.
#include "gloss.glsl"
#include "light.glsl"
#include "reflection.glsl"

uniform float mud_per_m;

vec4 shade(Surface surface, vec3 to_eye, Arrival arrival)
{
    vec3 reflected = reflection(surface, arrival.to_light, to_eye);
#ifdef WET
    reflected = mix(reflected, through_water(reflected, mud_per_m, surface.normal, arrival.to_light, to_eye), surface.water);
#endif
#if defined(WET) || defined(GLOSS)
    reflected += road_gloss(surface, arrival.to_light, to_eye);
#endif
#ifdef COLOUR
    reflected *= tint_rgb(arrival.tint);
#endif
    return arrival.facing_lx * vec4(reflected, max(dot(surface.normal, arrival.to_light), 0.0));
}

vec4 light_on(Surface surface, vec3 point_m, vec3 seen_from_m)
{
    vec3 to_eye = normalize(seen_from_m - point_m);
    // Both rays come before any texture is read, so that a CPU can work on the two at once.
    LightRay first_ray = light_ray(first_light(), point_m);
    LightRay second_ray = light_ray(second_light(), point_m);
    Arrival first = light_along(first_light(), first_beam, first_ray);
#ifdef PAIR
    Arrival second = light_along(second_light(), second_beam, second_ray);
    return shade(surface, to_eye, first) + shade(surface, to_eye, second);
#else
    return shade(surface, to_eye, first);
#endif
}
