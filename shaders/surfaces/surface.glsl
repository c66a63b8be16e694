// A texel of the G-buffer.
#ifndef SURFACE_GLSL
#define SURFACE_GLSL

const int FINISH_MATTE = 0;
const int FINISH_ROAD = 1;
const int FINISH_SHEETING = 2;
const int FINISH_VERGE = 3; // ground with no gloss

struct Surface {
    float depth_m;
    vec3 normal; // need not be a unit vector when it is packed
    vec3 albedo;
    int finish;
    float retro;   // R_L of the road, in cd/m^2/lx
    float wetness; // 0 dry, 1 wet
    float water;   // 0 none, 1 a puddle
    float bump;    // how far a wet road's unevenness tilts its gloss to the left
};

int pack_three(vec3 values)
{
    ivec3 whole = ivec3(values + 0.5);
    return whole.x | whole.y << 10 | whole.z << 20;
}

vec3 unpack_three(int bits)
{
    return vec3(ivec3(bits, bits >> 10, bits >> 20) & 1023);
}

// Light meets the road at under a degree, so 1 % of lux needs the normal within 0.0001. An octahedral
// map (Cigolle and others 2014) gives that in 32 bits.
vec2 fold_lower_half(vec2 place)
{
    return (1.0 - abs(place.yx)) * mix(vec2(1.0), vec2(-1.0), lessThan(place, vec2(0.0)));
}

int pack_normal(vec3 normal)
{
    vec2 place = normal.xy / (abs(normal.x) + abs(normal.y) + abs(normal.z));
    ivec2 whole = ivec2(roundEven(32767.0 * (normal.z < 0.0 ? fold_lower_half(place) : place)));
    return whole.x & 65535 | whole.y << 16;
}

vec3 unpack_normal(int bits)
{
    vec2 place = vec2(ivec2(bits << 16, bits) >> 16) * (1.0 / 32767.0);
    float up = 1.0 - abs(place.x) - abs(place.y);
    return normalize(vec3(up < 0.0 ? fold_lower_half(place) : place, up));
}

// The last word has 11 bits for the root of R_L, and 7 each for the bump, the wetness and the water.
uvec4 surface_pack(Surface surface)
{
    ivec4 road = ivec4(vec4(sqrt(min(surface.retro, 1.0)) * 2047.0, clamp(surface.bump * 511.0 + 64.0, 0.0, 127.0),
                            surface.wetness * 127.0, surface.water * 127.0) + 0.5);
    return uvec4(floatBitsToInt(surface.depth_m), pack_normal(surface.normal),
                 pack_three(sqrt(min(surface.albedo, 1.0)) * 1023.0) | surface.finish << 30,
                 road.x | road.y << 11 | road.z << 18 | road.w << 25);
}

Surface surface_unpack(uvec4 texel)
{
    ivec4 bits = ivec4(texel);
    vec3 root = unpack_three(bits.z) * (1.0 / 1023.0);
    float retro_root = float(bits.w & 2047) * (1.0 / 2047.0);
    vec3 wet = vec3(ivec3(bits.w >> 11, bits.w >> 18, bits.w >> 25) & 127);
    return Surface(intBitsToFloat(bits.x), unpack_normal(bits.y), root * root, int(texel.z >> 30),
                   retro_root * retro_root, wet.y * (1.0 / 127.0), wet.z * (1.0 / 127.0),
                   (wet.x - 64.0) * (1.0 / 511.0));
}

#endif
