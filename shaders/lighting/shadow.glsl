// A light's axes, and the projection of its shadow map.
#ifndef SHADOW_GLSL
#define SHADOW_GLSL

uniform mat3 lamp_axes; // turns a direction into the lamp's (right, up, forward)

// A smaller focus gives the middle of the map more of its texels. Tuned by eye.
#ifdef DOWNWARD
const vec2 SHADOW_FOCUS = vec2(1.0);
#else
const vec2 SHADOW_FOCUS = vec2(0.06, 0.03);
#endif
// The distance that the largest depth stands for. With 16 bits, one step is about 1 cm.
const float SHADOW_REACH_M = 640.0;

// The map looks along the lamp's axis, or for a street lamp at the ground.
vec3 shadow_direction(vec3 in_world, vec3 in_lamp)
{
#ifdef DOWNWARD
    return vec3(in_world.xy, -in_world.z);
#else
    return in_lamp;
#endif
}

// Maps the front hemisphere to coordinates from -1 to 1. The projection is stereographic, and then
// magnified in the middle, where a headlamp is brightest and its shadows are longest.
vec2 shadow_place(vec3 direction)
{
    float stereographic_divisor = 1.0 + max(direction.z, -0.9);
    return (1.0 + SHADOW_FOCUS) * direction.xy / (abs(direction.xy) + SHADOW_FOCUS * stereographic_divisor);
}

#endif
