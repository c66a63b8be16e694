#version 330 core
#define VERTEX_STAGE
#include "instance.glsl"

// A RoadPlace of mesh.h. A stripe is its off_m, width_m, dash_m and period_m, and then its start_m
// and colour.
layout(location = 4) in vec4 vertex_place_m;
layout(location = 5) in vec4 first_shape_m;
layout(location = 6) in vec4 first_rest;
layout(location = 7) in vec4 second_shape_m;
layout(location = 8) in vec4 second_rest;

// The lights take 7 of the 15 vectors, so the fourth components here carry other things.
out vec4 position_m; // w: how far off the first stripe
out vec4 normal;     // w: how far off the second
out vec4 road_place_m;
flat out vec4 first_pattern;
flat out vec4 second_pattern;
flat out vec4 paving_colour; // w: the x of the eye
flat out vec4 first_paint;   // w: its y
flat out vec4 second_paint;  // w: its z

// Width in metres, the painted share of a period, periods a metre, and the start in periods. A solid line
// is one whose dashes touch.
vec4 pattern_of(vec4 shape_m, float start_m)
{
    vec2 dash_period_m = shape_m.w > 0.0 ? shape_m.zw : vec2(1.0);
    return vec4(shape_m.y, vec3(dash_period_m.x, 1.0, start_m) / dash_period_m.y);
}

void main()
{
    instance_write_outputs();
    position_m = vec4(instance_position_m(), first_shape_m.x);
    normal = vec4(instance_normal(), second_shape_m.x);
    road_place_m = vertex_place_m;
    first_pattern = pattern_of(first_shape_m, first_rest.x);
    second_pattern = pattern_of(second_shape_m, second_rest.x);
    paving_colour = vec4(vertex_colour, AS_OUTPUT(camera_m.x));
    first_paint = vec4(first_rest.yzw, AS_OUTPUT(camera_m.y));
    second_paint = vec4(second_rest.yzw, AS_OUTPUT(camera_m.z));
}
