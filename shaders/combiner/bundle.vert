#version 330 core
// combine.vert for a Bundle: eight patches in one rectangle, in two sets of four. See bundles.h.

layout(location = 0) in uvec4 sources[2];
layout(location = 2) in vec4 scales_cd[2];
layout(location = 4) in uvec4 box; // x, y, width and height
layout(location = 5) in uint first_node;

uniform sampler2D weights; // 1024 a row
uniform vec2 target_size;

flat out ivec2 addressing; // a pixel's node is x + y * addressing.y + addressing.x
#ifdef COLOUR
#define Factors mat4
#else
#define Factors vec4
#endif
flat out Factors factors[2];

vec4 weight_of(uint source)
{
    return texelFetch(weights, ivec2(source & 1023u, source >> 10), 0);
}

Factors factors_of(uvec4 four, vec4 scale_cd)
{
    mat4 weight = mat4(weight_of(four.x), weight_of(four.y), weight_of(four.z), weight_of(four.w));
#ifdef COLOUR
    return mat4(weight[0] * scale_cd.x, weight[1] * scale_cd.y, weight[2] * scale_cd.z, weight[3] * scale_cd.w);
#else
    vec4 shares = transpose(weight)[0];
    return mix(vec4(0.0), shares * scale_cd, greaterThan(shares, vec4(0.0)));
#endif
}

void main()
{
    ivec2 origin = ivec2(box.xy);
    int width = int(box.z);
    addressing = ivec2(int(first_node) - origin.y * width - origin.x, width);
    factors[0] = factors_of(sources[0], scales_cd[0]);
    factors[1] = factors_of(sources[1], scales_cd[1]);

    // A bundle whose sources are all off gets zero size, so it costs no fragments.
    bool is_on = factors[0] != Factors(0.0) || factors[1] != Factors(0.0);
    ivec2 size = is_on ? ivec2(box.zw) : ivec2(0);
    ivec2 corner = origin + size * ivec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * vec2(corner) / target_size - 1.0, 0.0, 1.0);
}
