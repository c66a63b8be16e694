// Reads a light's horizon map. horizon.h explains the map, and horizon.c has the same bearings and rows.
#ifndef HORIZON_GLSL
#define HORIZON_GLSL

uniform sampler2DArray horizon_maps;

const int HORIZON_BEARINGS = 512;
const int HORIZON_ROWS = 144;

// `offset_m` leads from the light to the point.
bool horizon_hides(int slice, vec3 offset_m)
{
    float distance_m = abs(offset_m.x) + abs(offset_m.y) + 1e-9;
    float left = offset_m.y / distance_m;
    float quarters = offset_m.x >= 0.0 ? left : (left < 0.0 ? -2.0 : 2.0) - left;
    float bearing = float(HORIZON_BEARINGS / 4) * (2.0 + quarters);
    ivec2 columns = (int(bearing) + ivec2(0, 1)) & (HORIZON_BEARINGS - 1);
    int row = clamp((floatBitsToInt(distance_m) >> 19) - (128 << 4), 0, HORIZON_ROWS - 1);
    float before = texelFetch(horizon_maps, ivec3(columns.x, row, slice), 0).r;
    float after = texelFetch(horizon_maps, ivec3(columns.y, row, slice), 0).r;
    return offset_m.z < distance_m * mix(before, after, fract(bearing));
}

#endif
