#version 330 core
// Two triangles for each column of tiles, from its lowest lit tile to its highest, at the far plane.
#define VERTEX_STAGE
#include "lit_view.glsl"
#include "tile.glsl"

uniform sampler2D lit_tiles;

const ivec2 CORNERS[6] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(0, 1), ivec2(1, 0), ivec2(1, 1));

void main()
{
    lit_view_write_outputs();
    int column = gl_VertexID / 6;
    int row_count = textureSize(lit_tiles, 0).y;
    int bottom = row_count;
    int top = 0;
    for (int row = 0; row < row_count; row++) {
        bool is_lit = texelFetch(lit_tiles, ivec2(column, row), 0).r > 0.0;
        bottom = is_lit ? min(bottom, row) : bottom;
        top = is_lit ? row + 1 : top;
    }
    ivec2 corner = CORNERS[gl_VertexID % 6];
    ivec2 pixel = TILE_PX * ivec2(column + corner.x, corner.y == 0 ? bottom : max(top, bottom));
    gl_Position = vec4(min(2.0 * vec2(pixel) / view_size - 1.0, 1.0), 1.0, 1.0);
}
