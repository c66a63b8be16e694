// How surfaces reflect: cd/m^2 toward the eye, for each lx on a plane that faces the lamp.
#ifndef REFLECTION_GLSL
#define REFLECTION_GLSL
#include "common.glsl"
#include "surface.glsl"

// At grazing angles, the sides of the stones and the glass beads in the paint reflect light back to
// the lamp. This lobe adds what the diffuse term lacks to reach R_L in the standard 30 m geometry
// (lamp 0.65 m and eye 1.2 m high). How it fades at other angles is tuned by eye.
float road_retroreflection(Surface surface, float cos_view, float cos_between)
{
    const float STANDARD_COS_LIGHT = 0.65 / 30.0;
    const float STANDARD_COS_VIEW = 1.2 / 30.0;
    float strength = surface.retro / (luminance_of(surface.albedo) + 1e-6) - STANDARD_COS_LIGHT / PI;
    float from_above = square((1.0 - cos_view) / (1.0 - STANDARD_COS_VIEW));
    return max(strength, 0.0) * from_above * square(square(0.5 + 0.5 * cos_between));
}

// The coefficient of retroreflection R_A of white sheeting is 250, 180 and 5 cd/lx/m^2 at
// observation angles of 0.2, 0.33 and 2 degrees. We fit a line in the squared angle to the first
// two, and an inverse square law to the last two.
float sheeting_retroreflection(float cos_view, float apart_deg_squared)
{
    float near_axis = clamp(290.6 - 1016.0 * apart_deg_squared, 180.0, 250.0);
    return min(near_axis, 19.8 / (apart_deg_squared + 1e-6)) * (1.0 / max(cos_view, 0.3));
}

vec3 reflection(Surface surface, vec3 to_light, vec3 to_eye)
{
    float cos_light = dot(surface.normal, to_light);
    float cos_view = saturate(dot(surface.normal, to_eye));
    float chord_squared = dot(to_light - to_eye, to_light - to_eye);
    float retro = surface.finish == FINISH_SHEETING
                      ? sheeting_retroreflection(cos_view, square(degrees(1.0)) * chord_squared)
                      : road_retroreflection(surface, cos_view, 1.0 - 0.5 * chord_squared);
    return surface.albedo * (cos_light > 0.0 ? cos_light * (1.0 / PI) + retro : 0.0);
}

#endif
