#include "tools/lab/solve/frame_solve.h"

static Angles angles_toward(const lid_imager *optics, size_t pixel, float across, float down)
{
    size_t row = pixel / optics->columns;
    lid_angles at = lid_imager_angles(
        optics, (lid_pixel){(float)(pixel % optics->columns) + across, (float)row + down});
    return (Angles){at.h_deg, at.v_deg};
}

/* The candela that a pixel needs for a white of 1 lx. It may cover many of the picture's pixels. */
static float pixel_cd_per_lx(const lid_imager *optics, size_t pixel, Picture picture, Screen screen)
{
    const uint32_t samples_per_side = 1024; /* of the whole frame, at least */
    uint32_t across = 1 + (samples_per_side - 1) / optics->columns;
    uint32_t down = 1 + (samples_per_side - 1) / optics->rows;
    double sum = 0;
    for (uint32_t row = 0; row < down; row++) {
        for (uint32_t column = 0; column < across; column++) {
            Angles at = angles_toward(optics, pixel, ((float)column + 0.5f) / (float)across,
                                      ((float)row + 0.5f) / (float)down);
            double cd_per_lx = 0;
            double shade = picture_shade_toward(picture, screen, at, &cd_per_lx);
            sum += isnan(shade) ? 0 : shade * cd_per_lx;
        }
    }
    return (float)(sum / (across * down));
}

static bool is_on_edge(const lid_imager *optics, size_t pixel)
{
    size_t column = pixel % optics->columns;
    size_t row = pixel / optics->columns;
    return column == 0 || row == 0 || column + 1 == optics->columns || row + 1 == optics->rows;
}

/* Finds the lux that white stands for: the level that 98 % of the lit pixels can reach. It leaves
 * each pixel's candela per lux in solution->values. */
static bool find_white(FrameSolution *solution, const Imager *imager, Picture picture,
                       Screen screen)
{
    const lid_imager *optics = &imager->optics;
    LIST_OF(double) reachable_lx = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < (size_t)optics->columns * optics->rows; i++) {
        float cd_per_lx = solution->values[i] = pixel_cd_per_lx(optics, i, picture, screen);
        if (cd_per_lx > 0) {
            double most_cd = imager_mix_cd(imager, angles_toward(optics, i, 0.5f, 0.5f), 1, 0);
            solution->is_cut_off |= is_on_edge(optics, i);
            ok = LIST_PUSH(reachable_lx, most_cd / cd_per_lx);
        }
    }
    if (reachable_lx.count > 0) {
        qsort(reachable_lx.items, reachable_lx.count, sizeof(double), compare_doubles);
        solution->white_lx = reachable_lx.items[reachable_lx.count / 50];
    }
    free(reachable_lx.items);
    return ok;
}

bool frame_solve(FrameSolution *solution, const Imager *imager, Picture picture, Screen screen,
                 lid_error *error)
{
    const lid_imager *optics = &imager->optics;
    size_t count = (size_t)optics->columns * optics->rows;
    *solution = (FrameSolution){calloc(count, sizeof(float))};
    if (!solution->values || !find_white(solution, imager, picture, screen)) {
        return lid_fail_memory(error);
    }
    /* The veil moves light about but keeps its sum, so the shares' mean is the frame's too. */
    float *values = solution->values;
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        if (values[i] > 0) {
            Angles at = angles_toward(optics, i, 0.5f, 0.5f);
            double off_cd = distribution_cd(&imager->off, at);
            double range_cd = distribution_cd(&imager->on, at) - off_cd;
            double share = range_cd > 0 ? (solution->white_lx * values[i] - off_cd) / range_cd : 0;
            values[i] = (float)CLAMP(share, 0, 1);
            mean += values[i] / (double)count;
        }
    }
    for (size_t i = 0; i < count; i++) {
        double flux = (values[i] - optics->veil * mean) / fmax(1 - optics->veil, 1e-6);
        values[i] = flux > 0 ? powf((float)fmin(flux, 1), 1 / optics->gamma) : 0;
    }
    return true;
}
