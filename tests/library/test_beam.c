/* Combining a beam and looking it up, as lid(3) describes them. */
#include "tests/library/golden.h"

#include <math.h>
#include <pthread.h>

enum {
    SPOTS = 6
};

static lid_lamp *lamp;
static lid_beam *beam;

static void open_beam(void)
{
    lamp = golden_open(COMPACT_PATH);
    beam = lid_beam_create(lamp);
    cr_assert_not_null(beam);
}

static void close_beam(void)
{
    lid_beam_destroy(beam);
    lid_close(lamp);
}

TestSuite(beam, .init = open_beam, .fini = close_beam);

static double spots_cd(const float *weights, double h_deg, double v_deg)
{
    double cd = 0;
    for (int i = 0; i < SPOTS; i++) {
        double apart = pow((h_deg - (4 * i - 9)) / 2, 2) + pow(v_deg - (i / 2.0 - 2), 2);
        cd += weights[i] * 5000.0 * (i + 1) * (exp(-apart) + 0.01 / (1 + apart / 30));
    }
    return cd;
}

/* The nodes that are further from the closed form than the file's tolerance allows. */
static size_t misses_of(const float *texels, const float *weights)
{
    const lid_grid *grid = lid_lamp_grid(lamp);
    size_t misses = 0;
    for (size_t y = 0; y < grid->height; y++) {
        for (size_t x = 0; x < grid->width; x++) {
            double cd = spots_cd(weights, -15 + 0.1 * (double)x, -9 + 0.1 * (double)y);
            misses += fabs(texels[y * grid->width + x] - cd) <= 0.01 * cd + 0.1 * SPOTS ? 0 : 1;
        }
    }
    return misses;
}

Test(beam, it_starts_dark_and_its_texels_stay_at_one_address)
{
    const float *texels = lid_beam_texels(beam);
    cr_expect_eq(misses_of(texels, (float[SPOTS]){0}), 0);
    lid_beam_combine(beam, lid_mode_weights(lamp, 0));
    cr_expect_eq(lid_beam_texels(beam), texels);
    cr_expect_eq(misses_of(texels, (float[SPOTS]){0, 0.125f, 0.25f, 0.5f, 0.75f, 1}), 0);
}

Test(beam, it_forgets_the_last_weights_and_skips_those_not_above_zero)
{
    lid_beam_combine(beam, (float[SPOTS]){1, 1, 1, 1, 1, 1});
    lid_beam_combine(beam, (float[SPOTS]){0.5f, -1, NAN, 0, -INFINITY, 1});
    cr_expect_eq(misses_of(lid_beam_texels(beam), (float[SPOTS]){0.5f, 0, 0, 0, 0, 1}), 0);
}

Test(beam, candela_is_bilinear_between_the_nodes)
{
    lid_beam_combine(beam, lid_mode_weights(lamp, 0));
    size_t width = lid_lamp_grid(lamp)->width;
    const float *lower = lid_beam_texels(beam) + 100 * width + 250; /* H 10, V 1 */
    const float *upper = lower + width;
    double cd = 0.3 * (0.8 * lower[0] + 0.2 * lower[1]) + 0.7 * (0.8 * upper[0] + 0.2 * upper[1]);
    cr_expect_float_eq(lid_beam_candela(beam, 10.02f, 1.07f), cd, 1e-5 * cd);
}

Test(beam, candela_reaches_the_corners_of_the_grid_and_is_zero_beyond)
{
    const float *weights = lid_mode_weights(lamp, 0);
    lid_beam_combine(beam, weights);
    cr_expect_float_eq(lid_beam_candela(beam, -15, -9), spots_cd(weights, -15, -9), 2);
    cr_expect_float_eq(lid_beam_candela(beam, 15.1f, 7), spots_cd(weights, 15.1, 7), 3);
    const float beyond_deg[][2] = {{-15.01f, 0}, {15.11f, 0}, {0, -9.01f}, {0, 7.01f}, {NAN, 0}};
    for (size_t i = 0; i < sizeof beyond_deg / sizeof *beyond_deg; i++) {
        cr_expect_eq(lid_beam_candela(beam, beyond_deg[i][0], beyond_deg[i][1]), 0, "case %zu", i);
    }
}

typedef struct Worker {
    pthread_t thread;
    float weights[SPOTS];
    size_t misses;
} Worker;

static void *combine_often(void *argument)
{
    Worker *worker = argument;
    lid_beam *own = lid_beam_create(lamp);
    for (int i = 0; i < 50; i++) {
        lid_beam_combine(own, worker->weights);
    }
    worker->misses = misses_of(lid_beam_texels(own), worker->weights);
    lid_beam_destroy(own);
    return NULL;
}

Test(beam, threads_share_a_lamp_with_a_beam_each)
{
    Worker workers[SPOTS] = {{0}};
    for (size_t i = 0; i < SPOTS; i++) {
        workers[i].weights[i] = 1;
        cr_assert_eq(pthread_create(&workers[i].thread, NULL, combine_often, &workers[i]), 0);
    }
    for (size_t i = 0; i < SPOTS; i++) {
        pthread_join(workers[i].thread, NULL);
        cr_expect_eq(workers[i].misses, 0);
    }
}
