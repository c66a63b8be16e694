#version 330 core
// Meters the picture, and moves the eye one step toward the exposure that suits it. The result is
// in stops. The constants are tuned by eye.
#include "common.glsl"

uniform sampler2D light;
uniform sampler2D shown; // the light after dazzle and glare
uniform sampler2D depths;
uniform vec4 known_sky; // left, bottom, right and top; the sky outside it is dark, whatever `light` holds
uniform sampler2D before;
uniform float white_cd_m2;
uniform vec2 step_shares; // of the way to a darker exposure, and to a brighter one

out vec4 stops;

// A Fibonacci lattice: no two samples share a row or a column, so it finds thin bands of light too.
const int SAMPLES = 377;
const int LATTICE_STRIDE = 233;
// The level at which the eye adds no stops, in whites. An ordinary low beam gives about this.
const float USUAL = 0.11;
// The eye makes up for only this share of a change, so that a brighter lamp still looks brighter.
const float COMPLETENESS = 0.8;
const float MOST_STOPS = 2.0;
const float LEAST_STOPS = -16.0;

// Glare adds to what the eye adapts to. Dazzle's darkening does not count, or the eye would undo it.
float sample_whites(int index)
{
    vec2 place = (vec2(index, index * LATTICE_STRIDE % SAMPLES) + 0.5) / float(SAMPLES);
    vec2 pixel = place * vec2(textureSize(light, 0));
    bool is_known = texelFetch(depths, ivec2(pixel), 0).r < 1.0 ||
                    all(greaterThanEqual(pixel, known_sky.xy)) && all(lessThan(pixel, known_sky.zw));
    float measured = luminance_of(texelFetch(light, ivec2(pixel), 0).rgb);
    float seen = luminance_of(texelFetch(shown, ivec2(place * vec2(textureSize(shown, 0))), 0).rgb);
    return max(is_known ? max(measured, seen) / white_cd_m2 : 0.0, 1e-9);
}

// The mean of the samples' stops above USUAL, weighted by their luminance. So the lit part of the
// picture decides, however much darkness surrounds it. No sample counts as more than `most_whites`.
float mean_stops(float most_weight, float most_whites)
{
    float sum = 0.0;
    float weights = USUAL; // one more sample at the usual level, which a black picture keeps
    for (int i = 0; i < SAMPLES; i++) {
        float whites = min(sample_whites(i), most_whites);
        float weight = min(whites, most_weight);
        sum += weight * log2(whites / USUAL);
        weights += weight;
    }
    return sum / weights;
}

void main()
{
    // A lamp or a sign would outweigh the whole road. So a rough level comes first, and sets a limit.
    float rough_whites = USUAL * exp2(mean_stops(1.0, 1e30));
    float most_whites = max(1.0, 8.0 * rough_whites);
    float goal = clamp(-COMPLETENESS * mean_stops(most_whites, most_whites), LEAST_STOPS, MOST_STOPS);
    float last = texelFetch(before, ivec2(0), 0).r;
    stops = vec4(goal + (last - goal) * (1.0 - (goal < last ? step_shares.x : step_shares.y)));
}
