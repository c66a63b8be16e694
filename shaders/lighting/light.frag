#version 330 core
// Adds a light: cd/m^2 in rgb, and E = I cos e / r^2 in a.
#include "gloss.glsl"
#include "light.glsl"
#include "reflection.glsl"
#include "view.glsl"

uniform usampler2D surfaces;
uniform float mud_per_m;

out vec4 light;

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

void main()
{
    Surface surface = surface_unpack(texelFetch(surfaces, ivec2(gl_FragCoord.xy), 0));
    vec3 ray = view_ray(gl_FragCoord.xy);
    vec3 point_m = eye_m + surface.depth_m * ray;
    vec3 to_eye = -normalize(ray);
    vec4 sum = shade(surface, to_eye, light_arriving(first_light, first_beam, point_m));
#ifdef PAIR
    sum += shade(surface, to_eye, light_arriving(second_light, second_beam, point_m));
#endif
    light = sum * vec4(light_colour, 1.0);
}
