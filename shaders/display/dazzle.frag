#version 330 core
// Darkens the whole picture. pass_dazzle.c then draws the lamps over it, brighter.

uniform sampler2D light;
uniform float dimming;

out vec4 result;

void main()
{
    result = texelFetch(light, ivec2(gl_FragCoord.xy), 0) * vec4(vec3(dimming), 1.0);
}
