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

static float flux_at(Dimming dimming, float current)
{
    const FluxPoint *low = dimming.curve;
    while (low + 2 < dimming.curve + dimming.point_count && low[1].current < current) {
        low++;
    }
    return low->flux +
           (low[1].flux - low->flux) * (current - low->current) / (low[1].current - low->current);
}

static float current_for(Dimming dimming, float flux)
{
    const FluxPoint *low = dimming.curve;
    while (low + 2 < dimming.curve + dimming.point_count && low[1].flux < flux) {
        low++;
    }
    return low->current +
           (low[1].current - low->current) * (flux - low->flux) / (low[1].flux - low->flux);
}

void lid_dimming_to_flux(Dimming dimming, float *weights, size_t count)
{
    quantise(weights, count, dimming.bits, 0.5f);
    raise_all(weights, count, dimming.exponent);
    for (size_t i = 0; dimming.curve && i < count; i++) {
        float full = dimming.full_currents[i];
        weights[i] = flux_at(dimming, weights[i] * full) / flux_at(dimming, full);
    }
}

void lid_dimming_to_commands(Dimming dimming, float *weights, size_t count)
{
    /* Keeps rounding error from dropping an exact value by one step. */
    const float rounding_slack = 0.01f;
    raise_all(weights, count, 1 / dimming.exponent);
    for (size_t i = 0; dimming.curve && i < count; i++) {
        float full = dimming.full_currents[i];
        weights[i] = fminf(current_for(dimming, weights[i] * flux_at(dimming, full)) / full, 1);
    }
    quantise(weights, count, dimming.bits, rounding_slack);
}
