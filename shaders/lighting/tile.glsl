// The most that one tile of the picture can make of light. lit_spans.h has the method.
#include "surface.glsl"

const ivec2 TILE_PX = ivec2(32, 8); // as in lit_spans.c

struct Tile {
    float near_m, far_m;  // the range of its depths; both 0 if it holds only sky
    float unseen_cd_m2;   // a light that adds less than this does not show anywhere in it
    float albedo;         // the highest, of any colour
    int finishes;         // a bit for each FINISH that it holds
    vec3 normal;          // in the middle of its normals
    float spread;         // how far they are from that, in radians; 1 may be any angle
};

// The depths keep their upper 16 bits, and are rounded outward.
uvec4 tile_pack(Tile tile)
{
    ivec3 shares = ivec3(ivec2(ceil(vec2(4095.0 * tile.albedo, 4095.0 * tile.spread))), tile.finishes);
    uvec2 depths = floatBitsToUint(vec2(tile.near_m, tile.far_m)) >> 16;
    return uvec4(depths.x | (depths.y + 1u) << 16, floatBitsToUint(tile.unseen_cd_m2), pack_normal(tile.normal),
                 shares.x | shares.y << 12 | shares.z << 24);
}

Tile tile_unpack(uvec4 texel)
{
    ivec3 shares = ivec3(texel.w, texel.w >> 12, texel.w >> 24) & 4095;
    vec2 depths_m = uintBitsToFloat(uvec2(texel.x << 16, texel.x >> 16 << 16));
    return Tile(depths_m.x, depths_m.y, uintBitsToFloat(texel.y), float(shares.x) / 4095.0, shares.z,
                unpack_normal(int(texel.z)), float(shares.y) / 4095.0);
}
