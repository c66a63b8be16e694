#version 330 core
// Draws every surface except the ground.
#include "common.glsl"
#include "surface_outputs.glsl"
#include "view.glsl"

uniform vec2 lamp_place_m; // y and z of the left lamp
uniform float sphere_radius_m;

in vec3 position_m;
in vec3 normal;
flat in vec3 colour;
flat in int finish;

// Red lines at each lamp's place and height, and a dashed one 1 % lower, where the cut-off belongs.
vec3 wall_paint()
{
    float width_m = 0.001 * position_m.x;
    vec2 blur_m = fwidth(position_m.yz) + 1e-6;
    float upright = stripe_cover(abs(position_m.y) - lamp_place_m.x, width_m, blur_m.x);
    float level = stripe_cover(position_m.z - lamp_place_m.y, width_m, blur_m.y);
    float cut_off = stripe_cover(position_m.z - lamp_place_m.y + 0.01 * position_m.x, width_m, blur_m.y);
    cut_off *= step(0.35, fract(position_m.y / (20.0 * width_m)));
    return mix(colour, vec3(0.6, 0.01, 0.01), max(upright, max(level, cut_off)));
}

void main()
{
    vec3 ray = view_ray(gl_FragCoord.xy);
    Surface surface = Surface(fragment_depth_m(), normal, colour, finish, 0.0, 0.0, 0.0, 0.0);
#if defined(SPHERE)
    // The mesh only selects the pixels. Depth and normal come from the exact ray-sphere
    // intersection.
    float half_b = dot(eye_m, ray) / dot(ray, ray);
    float c = (dot(eye_m, eye_m) - square(sphere_radius_m)) / dot(ray, ray);
    surface.depth_m = sqrt(max(square(half_b) - c, 0.0)) - half_b;
    surface.normal = -normalize(eye_m + surface.depth_m * ray);
#else
    surface.normal *= gl_FrontFacing ? 1.0 : -1.0;
#endif
#if defined(WALL)
    surface.depth_m = (position_m.x - eye_m.x) / ray.x;
    surface.albedo = wall_paint();
#elif defined(LUMINOUS)
    surface.albedo = vec3(0.0);
#endif
#if defined(SPHERE) || defined(WALL)
    surface_write_outputs(surface, eye_m + surface.depth_m * ray, eye_m);
#else
    surface_write_outputs(surface, position_m, eye_m);
#endif
#ifdef LUMINOUS
    light.rgb += gl_FrontFacing ? colour : vec3(0.0);
#endif
}
