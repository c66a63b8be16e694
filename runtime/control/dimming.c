#include "control/dimming.h"

#include <math.h>

static void raise_all(float *weights, size_t count, double exponent)
{
    for (size_t i = 0; exponent != 1 && i < count; i++) {
        weights[i] = powf(weights[i], (float)exponent);
    }
}

static void quantise(float *weights, size_t count, int bits, float rounding)
{
    float top = (float)((1 << bits) - 1);
    for (size_t i = 0; bits > 0 && i < count; i++) {
        weights[i] = floorf(weights[i] * top + rounding) / top;
    }
}

void lid_dimming_to_flux(Dimming dimming, float *weights, size_t count)
{
    quantise(weights, count, dimming.bits, 0.5f);
    raise_all(weights, count, dimming.exponent);
}

void lid_dimming_to_commands(Dimming dimming, float *weights, size_t count)
{
    /* Keeps rounding error from dropping an exact value by one step. */
    const float rounding_slack = 0.01f;
    raise_all(weights, count, 1 / dimming.exponent);
    quantise(weights, count, dimming.bits, rounding_slack);
}
