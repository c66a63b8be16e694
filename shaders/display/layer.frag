#version 330 core
// Copies an overlay of text and panels to the window, unscaled. Its top row comes first.

uniform sampler2D layer;
uniform vec2 top_left;

out vec4 colour;

void main()
{
    colour = texelFetch(layer, ivec2(abs(gl_FragCoord.xy - top_left)), 0);
}
