// The taps of one draw of a filter.
#include "per_draw.glsl"

const int TAPS = 5;

PER_DRAW vec2 tap_shifts[TAPS];
PER_DRAW vec3 tap_weights[TAPS];
