// What the vertex shaders of the G-buffer share: a mesh's vertex, placed in the scene.
#include "view.glsl"

layout(location = 0) in vec3 vertex_m;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec3 vertex_colour;

uniform mat4x3 instance_pose;
uniform vec4 mirror_plane;

invariant gl_Position; // luminous surfaces are drawn twice, and need the same depth both times

out float depth_m;
out vec3 normal;
flat out vec3 colour;

// Returns the vertex's position in the scene.
vec3 instance_write_outputs()
{
    vec3 point_m = instance_pose * vec4(vertex_m, 1.0);
    normal = mat3(instance_pose) * vertex_normal;
    colour = vertex_colour;
    gl_Position = view_project(point_m);
    depth_m = gl_Position.w;
#ifdef MIRRORED
    gl_ClipDistance[0] = dot(mirror_plane, vec4(point_m, 1.0));
#endif
    return point_m;
}
