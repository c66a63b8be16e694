#version 330 core
// A shadow map needs only depth, so there is no output.

void main()
{
}
