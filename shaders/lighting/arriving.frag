#version 330 core
// Adds a light to the colorimeter: X, Y and Z in lx, and in a the lx whose colour is unknown.
#include "colour.glsl"
#include "light.glsl"
#include "surface.glsl"
#include "view.glsl"

uniform usampler2D surfaces;

out vec4 measured;

vec4 measure(Surface surface, Arrival arrival)
{
    float lx = arrival.facing_lx * max(dot(surface.normal, arrival.to_light), 0.0);
    float unknown = 1.0 - arrival.tint.z;
    return lx * vec4(xyz_of(tint_rgb(arrival.tint) - unknown), unknown);
}

void main()
{
    Surface surface = surface_unpack(texelFetch(surfaces, ivec2(gl_FragCoord.xy), 0));
    vec3 point_m = eye_m + surface.depth_m * view_ray(gl_FragCoord.xy);
    measured = measure(surface, light_arriving(first_light(), first_beam, point_m));
#ifdef PAIR
    measured += measure(surface, light_arriving(second_light(), second_beam, point_m));
#endif
}
