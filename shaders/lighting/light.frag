#version 330 core
// Adds a light to the surfaces in the G-buffer.
#include "lit_view.glsl"
#include "shading.glsl"

uniform usampler2D surfaces;

out vec4 light;

void main()
{
    Surface surface = surface_unpack(texelFetch(surfaces, ivec2(gl_FragCoord.xy), 0));
    light = light_on(surface, eye_m + surface.depth_m * view_ray(gl_FragCoord.xy), eye_m);
    light.rgb *= light_colour;
}
