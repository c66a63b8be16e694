#version 330 core
// Copies the picture, or a pane of text and controls, to the window. Keep it this plain: llvmpipe
// has a quick path for a rectangle that only shows a BGRA texture.

uniform sampler2D pane;

in vec2 place;

out vec4 colour;

void main()
{
    colour = texture(pane, place);
}
