// What the vertex shaders of the G-buffer share: a mesh's vertex, placed in the scene.
#include "light.glsl"
#include "view.glsl"

layout(location = 0) in vec3 vertex_m;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec3 vertex_colour;

uniform mat4x3 instance_pose;
uniform vec4 mirror_plane;

out vec3 position_m;
out float depth_m;
out vec3 normal;
flat out vec3 colour;

void instance_write_outputs()
{
    view_write_outputs();
    light_write_outputs();
    position_m = instance_pose * vec4(vertex_m, 1.0);
    normal = mat3(instance_pose) * vertex_normal;
    colour = vertex_colour;
    gl_Position = view_project(position_m);
    depth_m = gl_Position.w;
#ifdef MIRRORED
    gl_ClipDistance[0] = dot(mirror_plane, vec4(position_m, 1.0));
#endif
}
