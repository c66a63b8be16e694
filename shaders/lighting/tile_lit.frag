#version 330 core
// Marks the tiles in which a light may be seen. It shades the corners of the space that a tile's
// surfaces lie in, as if they were its brightest surface.
#include "lit_view.glsl"
#include "shading.glsl"
#include "tile.glsl"

uniform usampler2D tiles;

out float is_lit;

// In a tile that is deeper than this, a whole beam may pass between the corners.
const float DEEPEST_RATIO = 1.5;

// R_L for each unit of albedo, of the paint in ground.frag. No ground has more.
const float MOST_RETRO = 0.26;

bool tile_has(Tile tile, int finish)
{
    return (tile.finishes & 1 << finish) != 0;
}

vec3 corner_m(Tile tile, int index)
{
    vec2 pixel = (floor(gl_FragCoord.xy) + vec2(index & 1, index >> 1 & 1)) * vec2(TILE_PX);
    return eye_m + (index < 4 ? tile.near_m : tile.far_m) * view_ray(pixel);
}

Surface brightest_surface(Tile tile, vec3 to_light)
{
    bool has_ground = tile_has(tile, FINISH_ROAD) || tile_has(tile, FINISH_VERGE);
    vec3 normal = tile.spread < 0.5 ? unit_or_zero(tile.normal + tile.spread * to_light) : to_light;
    return Surface(0.0, normal, vec3(tile.albedo), tile_has(tile, FINISH_ROAD) ? FINISH_ROAD : FINISH_MATTE,
                   has_ground ? MOST_RETRO * tile.albedo : 0.0, 0.0, 0.0, 0.0);
}

float most_cd_m2(Tile tile, Light light, BeamTextures beam, vec3 point_m)
{
    Arrival arrival = light_arriving(light, beam, point_m);
    vec3 cd_m2 = shade(brightest_surface(tile, arrival.to_light), normalize(eye_m - point_m), arrival).rgb * light_colour;
    return max(cd_m2.r, max(cd_m2.g, cd_m2.b));
}

// Whether the corners tell what lies between them. Near a lamp they may all miss its beam.
bool is_even(Tile tile)
{
    float size_m = distance(corner_m(tile, 0), corner_m(tile, 7));
    bool is_near_lamp = distance(corner_m(tile, 0), first_place.xyz) < 3.0 * size_m;
    return tile.far_m < DEEPEST_RATIO * tile.near_m && !is_near_lamp && !tile_has(tile, FINISH_SHEETING);
}

void main()
{
    Tile tile = tile_unpack(texelFetch(tiles, ivec2(gl_FragCoord.xy), 0));
    float ahead_m = -1.0;
    for (int i = 0; i < 8; i++) {
        ahead_m = max(ahead_m, (light_axes * (corner_m(tile, i) - first_place.xyz)).z);
    }
    if (tile.far_m == 0.0 || ahead_m < 0.0) {
        discard;
    }
    float cd_m2 = 0.0;
    for (int i = 0; i < 8; i++) {
        float corner_cd_m2 = most_cd_m2(tile, first_light(), first_beam, corner_m(tile, i));
#ifdef PAIR
        corner_cd_m2 += most_cd_m2(tile, second_light(), second_beam, corner_m(tile, i));
#endif
        cd_m2 = max(cd_m2, corner_cd_m2);
    }
    is_lit = float(cd_m2 > tile.unseen_cd_m2 || !is_even(tile));
}
