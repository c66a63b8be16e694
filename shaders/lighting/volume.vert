#version 330 core
// A light volume: six faces, anticlockwise from outside.
#define VERTEX_STAGE
#include "lit_view.glsl"

uniform vec3 corners_m[8];

const int FACES[24] = int[](0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6);
const int TRIANGLES[6] = int[](0, 1, 2, 0, 2, 3);

void main()
{
    lit_view_write_outputs();
    gl_Position = view_project(corners_m[FACES[gl_VertexID / 6 * 4 + TRIANGLES[gl_VertexID % 6]]]);
}
