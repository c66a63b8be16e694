#version 330 core

uniform sampler2DArray cookies; // slices of 1024 x 1024 texels, or one slice with fewer rows

flat in ivec2 addressing;
#ifdef COLOUR
flat in vec4 factor;
#else
flat in float factor;
#endif

out vec4 cd;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int texel = pixel.x + pixel.y * addressing.y + addressing.x;
    ivec3 place = ivec3(texel & 1023, (texel >> 10) & 1023, texel >> 20);
#ifdef COLOUR
    cd = factor * texelFetch(cookies, place, 0).r;
#else
    cd = vec4(factor * texelFetch(cookies, place, 0).r, 0.0, 0.0, 0.0);
#endif
}
