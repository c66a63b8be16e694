#version 330 core
// enlarge.frag for a combiner that draws each level's patches on top of the enlarged level before.

uniform sampler2D coarser;

flat in vec2 coarser_scale;

out vec4 cd;

void main()
{
    cd = textureLod(coarser, gl_FragCoord.xy * coarser_scale, 0.0);
}
