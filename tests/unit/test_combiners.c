#include "core/kernels.h"
#include "render/gpu/beam_pool.h"
#include "tests/unit/support.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lidview/window/context.h"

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

static const Beam *drawn_beam(BeamPool *pool, Gl *gl, BeamSlot slot, const float *weights)
{
    Beam *beam = beam_pool_set(pool, slot, &(BeamSetting){.weights = weights});
    cr_assert(beam_draw(beam, gl, &(bool){false}));
    return beam;
}

static void read_beam(const Beam *beam, float *cd)
{
    target_bind(beam->layers);
    glReadPixels(0, 0, beam->layers->width, beam->layers->height, GL_RED, GL_FLOAT, cd);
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
        for (int round = 0; round < 5; round++) {
            float weights[NOISY_SOURCES];
            draw_weights(weights, &seed);
            read_beam(drawn_beam(&pool, &gl, BEAM_LEFT, weights), cd);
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

/* 3,000 sources, each a block of its own number, which need more than one texture of the array as
 * floats. */
Test(combiners, sources_may_fill_several_textures_and_equal_weights_are_combined_once)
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
    const Beam *beam = drawn_beam(&pool, &gl, BEAM_LEFT, weights);
    cr_assert_eq(drawn_beam(&pool, &gl, BEAM_RIGHT, weights)->layers, beam->layers);

    size_t count = (size_t)SOURCES * SIDE * SIDE;
    float *cd = calloc(count, sizeof *cd);
    read_beam(beam, cd);
    lid_beam *cpu_beam = lid_beam_create(lamp);
    lid_beam_combine(cpu_beam, weights);
    const float *on_cpu = lid_beam_texels(cpu_beam);
    size_t misses = 0;
    for (size_t i = 0; i < count; i++) {
        size_t k = i / ((size_t)ACROSS * SIDE * SIDE) * ACROSS + i / SIDE % ACROSS;
        misses += cd[i] != weights[k] * (float)(k + 1) || on_cpu[i] != cd[i];
    }
    cr_assert_eq(misses, 0);
    lid_beam_destroy(cpu_beam);
    free(cd);
    beam_pool_free(&pool);
    gl_free(&gl);
    lid_close(lamp);
    lamp_free(&blocks);
    context_close(&context);
}

enum {
    TILE_COLUMNS = 23,
    TILES = TILE_COLUMNS * 9,
    TILE_PITCH = 3,
    TILE_SIDE = 11,
    TILED_WIDTH = (TILE_COLUMNS - 1) * TILE_PITCH + TILE_SIDE,
    TILED_NODES = TILED_WIDTH * ((TILES / TILE_COLUMNS - 1) * TILE_PITCH + TILE_SIDE)
};

/* Whole numbers that half floats hold exactly, and that differ from source to source. */
static float tile_cd(int tile, size_t node)
{
    return (float)(1 + ((size_t)tile * 7 + node * 3) % 61);
}

/* Windows that overlap as a pixel lamp's do. Adds their weighted sum to `sum_cd`. */
static void add_tiles(Lamp *lamp, float *weights, float *sum_cd)
{
    const float shares[] = {1, 0.5f, 0, 0.25f, -1, NAN, 0.75f};
    for (int tile = 0; tile < TILES; tile++) {
        int left = tile % TILE_COLUMNS * TILE_PITCH;
        int bottom = tile / TILE_COLUMNS * TILE_PITCH;
        Window window = {left, left + TILE_SIDE - 1, bottom, bottom + TILE_SIDE - 1};
        Distribution table = table_of(NULL, window, 1);
        weights[tile] = shares[(size_t)tile % COUNT_OF(shares)];
        for (size_t i = 0; i < distribution_size(&table); i++) {
            size_t node =
                ((size_t)bottom + i / TILE_SIDE) * TILED_WIDTH + (size_t)left + i % TILE_SIDE;
            table.cd[i] = tile_cd(tile, i);
            sum_cd[node] += weights[tile] > 0 ? weights[tile] * table.cd[i] : 0;
        }
        add_source(lamp, &table);
        distribution_free(&table);
    }
}

Test(combiners, overlapping_patches_add_up_exactly_on_the_gpu)
{
    Lamp tiles = {0};
    float weights[TILES];
    float expected_cd[TILED_NODES] = {0};
    add_tiles(&tiles, weights, expected_cd);
    Context context;
    MUST(context_open_hidden(&context, &error));
    Gl gl = {0};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        lid_lamp *lamp = packed_lamp(&tiles, tolerances[i]);
        BeamPool pool;
        MUST(beam_pool_create(&pool, lamp, COMBINER_GL, &error));
        float cd[TILED_NODES];
        read_beam(drawn_beam(&pool, &gl, BEAM_LEFT, weights), cd);
        cr_assert_arr_eq(cd, expected_cd, sizeof cd);
        beam_pool_free(&pool);
        lid_close(lamp);
    }
    gl_free(&gl);
    lamp_free(&tiles);
    context_close(&context);
}

static double thousand_cd(Angles at)
{
    (void)at;
    return 1000;
}

Test(combiners, a_beam_keeps_its_light_when_the_one_whose_texture_it_shared_changes)
{
    Lamp one = {0};
    Distribution table = table_of(thousand_cd, (Window){0, 1, 0, 1}, 1);
    add_source(&one, &table);
    lid_lamp *lamp = packed_lamp(&one, (lid_tolerance){0});
    Context context;
    MUST(context_open_hidden(&context, &error));
    Gl gl = {0};
    BeamPool pool;
    MUST(beam_pool_create(&pool, lamp, COMBINER_GL, &error));
    const float left_and_right[][2] = {{1, 0.25f}, {1, 1}, {0.5f, 1}, {0.5f, 0.5f}, {1, 0.5f}};
    for (size_t round = 0; round < COUNT_OF(left_and_right); round++) {
        for (BeamSlot slot = BEAM_LEFT; slot <= BEAM_RIGHT; slot++) {
            float cd[4];
            read_beam(drawn_beam(&pool, &gl, slot, &left_and_right[round][slot]), cd);
            cr_assert_float_eq(cd[0], 1000 * left_and_right[round][slot], 0.01);
        }
    }
    beam_pool_free(&pool);
    gl_free(&gl);
    context_close(&context);
    lid_close(lamp);
    distribution_free(&table);
    lamp_free(&one);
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
