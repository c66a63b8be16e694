#include "scene/noise.h"

#include "base/maths.h"

#include <stdint.h>

double hash_to_unit(long number, unsigned seed)
{
    /* A multiply-and-xorshift hash. The multipliers are four of xxHash32's primes. */
    uint32_t bits = (uint32_t)number * 2654435761U + seed * 2246822519U;
    bits = (bits ^ bits >> 15) * 3266489917U;
    bits = (bits ^ bits >> 13) * 668265263U;
    return (double)(bits >> 16) / 0xFFFF;
}

static double lattice_value(long column, long row, int cells)
{
    return 2 * hash_to_unit(row % cells * cells + column % cells, (unsigned)cells) - 1;
}

static double smoothstep(double share)
{
    return share * share * (3 - 2 * share);
}

double tiling_noise(double x, double y, int cells)
{
    long column = (long)(x * cells);
    long row = (long)(y * cells);
    double across = smoothstep(x * cells - (double)column);
    double lower =
        mix(lattice_value(column, row, cells), lattice_value(column + 1, row, cells), across);
    double upper = mix(lattice_value(column, row + 1, cells),
                       lattice_value(column + 1, row + 1, cells), across);
    return mix(lower, upper, smoothstep(y * cells - (double)row));
}
