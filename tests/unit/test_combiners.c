#include "core/kernels.h"
#include "photometry/cookies/cookie_fit.h"
#include "render/gpu/beam_pool.h"
#include "tests/unit/support.h"
#include "tools/lidview/context.h"

static const lid_tolerance tolerances[] = {{0.01, 0.1}, {0.002, 0.02}, {0, 0}};

/* A third of them are dark. */
static void draw_weights(float *weights, uint64_t *seed)
{
    for (size_t k = 0; k < NOISY_SOURCES; k++) {
        weights[k] = (float)fmax(0, 1.5 * random_share(seed) - 0.5);
    }
}

static void check_kernels(const lid_kernels *kernels)
{
    NoisyLamp noisy;
    noisy_lamp_create(&noisy);
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        lid_lamp *lamp = packed_lamp(&noisy.lamp, tolerances[i]);
        lid_beam *beam = lid_beam_create_with(lid_lamp_grid(lamp), lid_lamp_cookies(lamp), kernels);
        for (size_t round = 0; round < NOISY_SOURCES + 4; round++) {
            float weights[NOISY_SOURCES] = {0};
            if (round < NOISY_SOURCES) {
                weights[round] = 1;
            } else {
                draw_weights(weights, &seed);
            }
            lid_beam_combine(beam, weights);
            expect_plain_sum(lid_beam_texels(beam), &noisy, weights, tolerances[i]);
        }
        lid_beam_destroy(beam);
        lid_close(lamp);
    }
    noisy_lamp_free(&noisy);
}

Test(combiners, the_portable_one_agrees_with_a_plain_sum)
{
    check_kernels(lid_kernels_portable());
}

Test(combiners, the_avx2_one_agrees_with_a_plain_sum)
{
    if (!lid_kernels_avx2()) {
        cr_skip_test("this processor has no AVX2");
    }
    check_kernels(lid_kernels_avx2());
}

static void read_beam(const Beam *beam, float *cd)
{
    target_bind(&beam->target);
    glReadPixels(0, 0, beam->target.width, beam->target.height, GL_RED, GL_FLOAT, cd);
}

Test(combiners, the_gl_one_agrees_with_a_plain_sum)
{
    Context context;
    MUST(context_open_hidden(&context, &error));
    NoisyLamp noisy;
    noisy_lamp_create(&noisy);
    float *cd = calloc(distribution_size(&noisy.sources[0]), sizeof *cd);
    Gl gl = {0};
    uint64_t seed = 2;
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        lid_lamp *lamp = packed_lamp(&noisy.lamp, tolerances[i]);
        BeamPool pool;
        MUST(beam_pool_create(&pool, lamp, COMBINER_GL, &error));
        for (uint64_t frame = 1; frame <= 5; frame++) {
            float weights[NOISY_SOURCES];
            draw_weights(weights, &seed);
            read_beam(beam_pool_get(&pool, &gl, weights, frame), cd);
            expect_plain_sum(cd, &noisy, weights, tolerances[i]);
        }
        MUST(gl_check(&gl, &error));
        beam_pool_free(&pool);
        lid_close(lamp);
    }
    free(cd);
    gl_free(&gl);
    noisy_lamp_free(&noisy);
    context_close(&context);
}

/* 3,000 sources, each a block of its own number, which need more than one layer as floats. */
Test(combiners, sources_are_not_limited_by_layers_and_equal_weights_are_combined_once)
{
    enum {
        SOURCES = 3000,
        SIDE = 20,
        ACROSS = 60
    };
    Lamp blocks = {0};
    float weights[SOURCES];
    for (int k = 0; k < SOURCES; k++) {
        int row = k / ACROSS;
        Window window = {k % ACROSS, k % ACROSS + 0.95, row, row + 0.95};
        Distribution table = table_of(NULL, window, 0.05);
        for (size_t i = 0; i < distribution_size(&table); i++) {
            table.cd[i] = (float)(k + 1);
        }
        add_source(&blocks, &table);
        distribution_free(&table);
        weights[k] = k % 2 ? 0.5f : 1;
    }
    Context context;
    MUST(context_open_hidden(&context, &error));
    lid_lamp *lamp = packed_lamp(&blocks, (lid_tolerance){0});
    cr_assert_gt(lid_lamp_cookies(lamp)->layer_count, 1);
    Gl gl = {0};
    BeamPool pool;
    MUST(beam_pool_create(&pool, lamp, COMBINER_GL, &error));
    const Beam *beam = beam_pool_get(&pool, &gl, weights, 1);
    cr_assert_eq(beam_pool_get(&pool, &gl, weights, 2), beam);
    cr_assert_eq(pool.combine_count, 1);

    size_t count = (size_t)SOURCES * SIDE * SIDE;
    float *cd = calloc(count, sizeof *cd);
    read_beam(beam, cd);
    const float *on_cpu = lid_beam_texels(beam_on_cpu(beam));
    size_t misses = 0;
    for (size_t i = 0; i < count; i++) {
        size_t k = i / ((size_t)ACROSS * SIDE * SIDE) * ACROSS + i / SIDE % ACROSS;
        misses += cd[i] != weights[k] * (float)(k + 1) || on_cpu[i] != cd[i];
    }
    cr_assert_eq(misses, 0);
    free(cd);
    beam_pool_free(&pool);
    gl_free(&gl);
    lid_close(lamp);
    lamp_free(&blocks);
    context_close(&context);
}

static double slope(Angles at)
{
    return 1000 + 10 * at.h_deg + 30 * at.v_deg;
}

Test(combiners, a_beam_is_bilinear_inside_its_grid_and_dark_outside)
{
    Lamp one = {0};
    Distribution table = table_of(slope, (Window){-20, 40, -10, 5}, 5);
    add_source(&one, &table);
    lid_lamp *lamp = packed_lamp(&one, default_tolerance());
    lid_beam *beam = lid_beam_create(lamp);
    cr_assert_eq(lid_beam_candela(beam, 0, 0), 0);
    lid_beam_combine(beam, &(float){0.5f});
    cr_assert_float_eq(lid_beam_candela(beam, 12.5f, -3), 517.5, 0.01);
    cr_assert_float_eq(lid_beam_candela(beam, 40, 5), 775, 0.01);
    cr_assert_eq(lid_beam_candela(beam, -20.1f, 0), 0);
    cr_assert_eq(lid_beam_candela(beam, NAN, 0), 0);
    lid_beam_combine(beam, &(float){NAN});
    cr_assert_eq(lid_beam_texels(beam)[3], 0);
    lid_beam_destroy(beam);
    lid_close(lamp);
    distribution_free(&table);
    lamp_free(&one);
}
