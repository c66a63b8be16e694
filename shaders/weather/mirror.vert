#version 330 core
#define VERTEX_STAGE
#include "screen.glsl"
#include "view.glsl"

uniform vec4 mirror_plane;

// Takes a point to where the camera sees its mirror image: x, y and w of clip space.
PER_DRAW mat4x3 to_image;

vec3 image_of(vec3 point_m)
{
    return view_project(point_m - 2.0 * dot(mirror_plane, vec4(point_m, 1.0)) * mirror_plane.xyz).xyw;
}

void main()
{
    view_write_outputs();
    vec3 origin = image_of(vec3(0.0));
    to_image = mat4x3(image_of(vec3(1.0, 0.0, 0.0)) - origin, image_of(vec3(0.0, 1.0, 0.0)) - origin,
                      image_of(vec3(0.0, 0.0, 1.0)) - origin, origin);
    gl_Position = screen_corner();
}
