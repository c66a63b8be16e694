#include "tools/lab/pack/cookies/noise_floor.h"

#include "base/half.h"
#include "base/maths.h"

enum {
    /* A float's exponent and its first two bits of mantissa sort it into quarter octaves. */
    BIN_SHIFT = 21,
    BIN_COUNT = 1 << (31 - BIN_SHIFT),
    ROWS_SAMPLED = 16, /* choices: enough samples for a stable median, at little cost */
    LEAST_SAMPLES = 64
};

/* For Gaussian noise the median second difference is 1.65 sigma, and about 1 sigma where the lab
 * has clipped it at zero. Six medians are therefore at least five sigma. */
#define MEDIANS_IN_BOUND 6.0f

/* Twice the distance of a reading from the line between its neighbours; on a uniform grid, the
 * second difference. It is near zero for a smooth beam, and the median ignores the few edges. */
static float roughness_cd(const float *row, const double *h_deg, size_t x)
{
    double share = (h_deg[x] - h_deg[x - 1]) / (h_deg[x + 1] - h_deg[x - 1]);
    return (float)(2 * fabs(row[x] - mix(row[x - 1], row[x + 1], share)));
}

static float median_of(const uint32_t *histogram, size_t count)
{
    uint32_t bin = 0;
    for (size_t below = histogram[0]; 2 * below < count; below += histogram[bin]) {
        bin++;
    }
    return lid_bits_float(bin << BIN_SHIFT);
}

float noise_floor_cd(const Distribution *table, lid_tolerance tolerance)
{
    /* Brighter than this, the relative part of the tolerance is the larger. */
    double dark_cd = tolerance.absolute_cd / fmax(tolerance.relative, 1e-6);
    float covered_share = 2 * (float)tolerance.relative / MEDIANS_IN_BOUND;
    uint32_t histogram[BIN_COUNT] = {0};
    size_t count = 0;
    size_t row_step = MAX(table->v.count / ROWS_SAMPLED, 1);
    for (size_t y = row_step / 2; y < table->v.count; y += row_step) {
        const float *row = table->cd + y * table->h.count;
        for (size_t x = 1; x + 1 < table->h.count; x++) {
            if (row[x - 1] < dark_cd && row[x] < dark_cd && row[x + 1] < dark_cd) {
                float left_cd = roughness_cd(row, table->h.deg, x) - covered_share * row[x];
                histogram[left_cd > 0 ? lid_float_bits(left_cd) >> BIN_SHIFT : 0]++;
                count++;
            }
        }
    }
    return count < LEAST_SAMPLES ? 0 : MEDIANS_IN_BOUND * median_of(histogram, count);
}
