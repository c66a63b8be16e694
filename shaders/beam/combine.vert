#version 330 core
// The combiner's first step: draw a strip of 4 vertices, with an instance for each lid_patch, into a
// cleared R32F target, blending with GL_ONE, GL_ONE. See lid(3).

layout(location = 0) in uvec3 source_texel_level; // lid_patch.source, .first_texel, .level
layout(location = 1) in uvec4 box;                // .x, .y, .width, .height
layout(location = 2) in float scale_cd;

uniform sampler2D weights; // 1024 a row
uniform ivec2 level_origins[8];
uniform vec2 target_size;

flat out ivec2 addressing; // a pixel's texel is x + y * addressing.y + addressing.x
#ifdef COLOUR
flat out vec4 factor; // the weights and the target have four channels, which are added up alike
#else
flat out float factor;
#endif

void main()
{
    ivec3 ids = ivec3(source_texel_level);
    vec4 weight = texelFetch(weights, ivec2(ids.x & 1023, ids.x >> 10), 0);
    ivec2 origin = level_origins[ids.z] + ivec2(box.xy);
    int stride = (int(box.z) + 3) & ~3;
    addressing = ivec2(ids.y - origin.y * stride - origin.x, stride);
#ifdef COLOUR
    factor = weight * scale_cd;
    bool is_on = weight != vec4(0.0);
#else
    factor = weight.r * scale_cd;
    bool is_on = weight.r > 0.0;
#endif

    // The patches of a source that is off get zero size, so they cost no fragments.
    ivec2 size = is_on ? ivec2(box.zw) : ivec2(0);
    ivec2 corner = origin + size * ivec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * vec2(corner) / target_size - 1.0, 0.0, 1.0);
}
