// Reads a light's horizon map. horizon.h explains the map, and horizon.c has the same bearings and rows.
#ifndef HORIZON_GLSL
#define HORIZON_GLSL

uniform sampler2DArray horizon_maps;

const int HORIZON_BEARINGS = 512;
const int HORIZON_ROWS = 144;

// `offset_m` leads from the light to the point.
bool horizon_hides(float slice, vec3 offset_m)
{
    float distance_m = abs(offset_m.x) + abs(offset_m.y) + 1e-9;
    float left = offset_m.y / distance_m;
    float quarters = offset_m.x >= 0.0 ? left : (left < 0.0 ? -2.0 : 2.0) - left;
    float bearing = float(HORIZON_BEARINGS / 4) * (2.0 + quarters);
    float row = float((floatBitsToInt(distance_m) >> 19) - (128 << 4));
    // The map repeats round the bearings, and its first and last rows go on for ever. The two bearings
    // are mixed here, since a GPU's own filter has only eight bits.
    vec2 place = (vec2(floor(bearing), row) + 0.5) / vec2(HORIZON_BEARINGS, HORIZON_ROWS);
    float before = textureLod(horizon_maps, vec3(place, slice), 0.0).r;
    float after = textureLod(horizon_maps, vec3(place.x + 1.0 / float(HORIZON_BEARINGS), place.y, slice), 0.0).r;
    return offset_m.z < distance_m * mix(before, after, fract(bearing));
}

#endif
