#version 330 core
// Adds up one layer's cookies on a GPU. samples/draw_beam.c is a whole program that does so.
//
// Once, take lid_lamp_cookies(lid_layer_at(lamp, i)). Its texels are a 2D texture array, and its
// patches a vertex buffer for the attributes below, with a divisor of 1. Then, for new weights:
//
// 1. Put them in an R32F texture, 1024 to a row.
// 2. Clear an R32F target that has room for all the levels side by side. With this shader and
//    combine.frag, draw a strip of 4 vertices, with an instance for each lid_patch, blending with
//    GL_ONE, GL_ONE. Set `cookies`, `weights`, `level_origins` (each level's corner in the target)
//    and `target_size`.
// 3. For each level from the coarsest, draw 3 vertices with enlarge.vert and enlarge.frag into a
//    texture of that level's size, with no blending. Set `sums` (the target of step 2),
//    `level_origin`, and `coarser` (the previous texture; for the coarsest level, one black texel).
//
// The texture of level 0 is that layer's beam. Each layer may have its own texel format. For colour,
// define COLOUR, give each source four weights, and draw into an RGBA target; lid_colour.h has the
// sources' colours. See lid(3).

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
