// What a surface's fragment shader writes: its texel of the G-buffer, and with LIT the light of our own
// lamps on it, which is white unless they have a colour of their own.
#include "shading.glsl"
#include "surface.glsl"

layout(location = 0) out uvec4 texel;
layout(location = 1) out vec4 light;

float fragment_depth_m()
{
    return 1.0 / gl_FragCoord.w;
}

void surface_write_outputs(Surface surface, vec3 point_m, vec3 seen_from_m)
{
    texel = surface_pack(surface);
    light = vec4(0.0);
#ifdef LIT
    surface.normal = normalize(surface.normal);
    surface.albedo = min(surface.albedo, 1.0); // as in the G-buffer
    light = light_on(surface, point_m, seen_from_m);
#endif
}
