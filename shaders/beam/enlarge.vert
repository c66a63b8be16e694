#version 330 core
// Draw 3 vertices, with no attributes, over the level's target.

uniform ivec2 level_origin;
uniform sampler2D coarser;

flat out vec2 sums_origin;
flat out vec2 coarser_scale;

void main()
{
    sums_origin = vec2(level_origin);
    coarser_scale = 0.5 / vec2(textureSize(coarser, 0));
    gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}
