#version 330 core
// Two triangles that fill the viewport.

uniform bool starts_at_top;

out vec2 place;

const vec2 CORNERS[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(0, 1), vec2(0, 1), vec2(1, 0), vec2(1, 1));

void main()
{
    vec2 corner = CORNERS[gl_VertexID];
    place = vec2(corner.x, starts_at_top ? 1.0 - corner.y : corner.y);
    gl_Position = vec4(2.0 * corner - 1.0, 0.0, 1.0);
}
