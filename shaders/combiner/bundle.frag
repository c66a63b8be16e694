#version 330 core

uniform usamplerBuffer bundled; // a node's eight texels, as the bits of floats, or with HALF of halves

flat in ivec2 addressing;
#ifdef COLOUR
flat in mat4 factors[2];
#else
flat in vec4 factors[2];
#endif

out vec4 cd;

// The half floats in the upper 16 bits. Their sign, exponent and mantissa move to where a float has
// them, and 2^112 makes up for the exponents' different bias. Subnormal ones may become zero, which
// the choice of a patch's scale allows for.
vec4 upper_halves(uvec4 bits)
{
    const float TWO_TO_112 = 5.192296858534828e33;
    return TWO_TO_112 * uintBitsToFloat(uvec4(ivec4(bits) >> 3) & 0x8FFFE000u);
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    int node = pixel.x + pixel.y * addressing.y + addressing.x;
#ifdef HALF
    uvec4 pairs = texelFetch(bundled, node);
    vec4 even = upper_halves(pairs << 16);
    vec4 odd = upper_halves(pairs);
    vec4 first = vec4(even.x, odd.x, even.y, odd.y);
    vec4 second = vec4(even.z, odd.z, even.w, odd.w);
#else
    vec4 first = uintBitsToFloat(texelFetch(bundled, 2 * node));
    vec4 second = uintBitsToFloat(texelFetch(bundled, 2 * node + 1));
#endif
#ifdef COLOUR
    cd = factors[0] * first + factors[1] * second;
#else
    cd = vec4(dot(factors[0], first) + dot(factors[1], second), 0.0, 0.0, 0.0);
#endif
}
