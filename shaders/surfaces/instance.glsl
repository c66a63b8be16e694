// What the vertex shaders of the G-buffer share: a mesh's vertex, placed in the scene.
#include "light.glsl"
#include "projection.glsl"

layout(location = 0) in vec3 vertex_m;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec3 vertex_colour;

uniform mat4x3 instance_pose;
uniform vec4 mirror_plane;

vec3 instance_position_m()
{
    return instance_pose * vec4(vertex_m, 1.0);
}

vec3 instance_normal()
{
    return mat3(instance_pose) * vertex_normal;
}

void instance_write_outputs()
{
    light_write_outputs();
    gl_Position = view_project(instance_position_m());
#ifdef MIRRORED
    gl_ClipDistance[0] = dot(mirror_plane, vec4(instance_position_m(), 1.0));
#endif
}
