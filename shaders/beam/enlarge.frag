#version 330 core
// The combiner's second step, run for each level from the coarsest to the finest. It adds the
// level's own patches to the coarser level, upsampled by two. The bilinear weights are 1/4 and 3/4,
// which are exact in the 8 bits that GPUs usually filter with.
// With NO_SUMS it only upsamples, for a combiner that then draws the level's patches on top.

uniform sampler2D sums;
uniform sampler2D coarser; // GL_LINEAR, GL_CLAMP_TO_EDGE; for the coarsest level, a dark texel

flat in vec2 sums_origin;
flat in vec2 coarser_scale;

out vec4 cd;

void main()
{
    cd = textureLod(coarser, gl_FragCoord.xy * coarser_scale, 0.0);
#ifndef NO_SUMS
    cd += texelFetch(sums, ivec2(gl_FragCoord.xy + sums_origin), 0);
#endif
}
