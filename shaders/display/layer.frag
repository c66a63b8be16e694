#version 330 core
// Copies the picture, or a layer of text and controls, to the window. Keep it this plain: llvmpipe
// has a quick path for a rectangle that only shows a BGRA texture.

uniform sampler2D layer;

in vec2 place;

out vec4 colour;

void main()
{
    colour = texture(layer, place);
}
