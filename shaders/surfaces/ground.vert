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

out vec4 road_place_m;
out vec2 off_stripes_m;
flat out vec4 first_pattern_m;
flat out vec4 second_pattern_m;
flat out vec3 first_paint;
flat out vec3 second_paint;

// Width, dash, period and start. A solid line is one whose dashes touch.
vec4 pattern_of(vec4 shape_m, float start_m)
{
    return vec4(shape_m.y, shape_m.w > 0.0 ? shape_m.zw : vec2(1.0), start_m);
}

void main()
{
    instance_write_outputs();
    road_place_m = vertex_place_m;
    off_stripes_m = vec2(first_shape_m.x, second_shape_m.x);
    first_pattern_m = pattern_of(first_shape_m, first_rest.x);
    second_pattern_m = pattern_of(second_shape_m, second_rest.x);
    first_paint = first_rest.yzw;
    second_paint = second_rest.yzw;
}
