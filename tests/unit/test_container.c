#include "base/crc32.h"
#include "base/half.h"
#include "formats/container/lid_read.h"
#include "tests/unit/support.h"
#include "tools/lab/pack/cookies/cookie_fit.h"
#include "tools/lab/pack/lid_verify.h"

Test(container, the_checksum_is_the_crc_32_of_zlib)
{
    cr_assert_eq(lid_crc32(0, "123456789", 9), 0xCBF43926U);
    cr_assert_eq(lid_crc32(lid_crc32(0, "1", 1), "23456789", 8), 0xCBF43926U);
}

static float random_value(int kind, uint64_t *seed)
{
    if (kind > 6) {
        return lid_bits_float((uint32_t)(random_share(seed) * lid_float_bits(1e9f)));
    }
    double per_cd = pow(10, kind);
    return (float)(round(pow(10, 7 * random_share(seed) - 2) * per_cd) / per_cd);
}

Test(container, measurements_come_back_bit_for_bit)
{
    enum {
        KINDS = 8,
        SOURCES = 4 * KINDS
    };
    uint64_t seed = 3;
    Distribution tables[SOURCES];
    Lamp lamp = {0};
    for (int k = 0; k < SOURCES; k++) {
        Distribution *table = &tables[k];
        MUST(distribution_create(table, 2 + (size_t)(3 * k), 2 + (size_t)(k % 7), &error));
        axis_fill_evenly(table->h, -10, 0.25);
        axis_fill_evenly(table->v, -3, 0.5);
        table->v.deg[0] -= k % 2 ? random_share(&seed) : 0;
        table->geometry = k % 5 ? GEOMETRY_A : GEOMETRY_B;
        table->orientation = k % 3 ? orientation_level() : orientation_aimed((Angles){1, 2}, 3);
        for (size_t i = 0; i < distribution_size(table); i++) {
            table->cd[i] = random_value(k % KINDS, &seed);
        }
        add_source(&lamp, table);
    }
    Buffer bytes = packed_bytes(&lamp, default_tolerance());
    Lamp read = {0};
    Coder coder = {0};
    MUST(lid_read_memory(&read, (Span){bytes.items, bytes.count}, "test", &error));
    for (size_t k = 0; k < SOURCES; k++) {
        Distribution back;
        MUST(lamp_read_source(&read, k, &coder, &back, &error));
        cr_assert(distribution_same_nodes(&back, &tables[k]));
        cr_assert_arr_eq(back.h.deg, tables[k].h.deg, back.h.count * sizeof(double));
        cr_assert_arr_eq(back.v.deg, tables[k].v.deg, back.v.count * sizeof(double));
        cr_assert_arr_eq(back.cd, tables[k].cd, distribution_size(&back) * sizeof(float));
        distribution_free(&back);
        distribution_free(&tables[k]);
    }
    Verification worst;
    MUST(lid_verify(&read, &worst, &error));
    cr_assert_leq(worst.cookie.share, 1);
    coder_free(&coder);
    lamp_free(&read);
    lamp_free(&lamp);
    buffer_free(&bytes);
}

Test(container, any_number_of_threads_gives_the_same_bytes)
{
    NoisyLamp noisy;
    noisy_lamp_create(&noisy);
    Buffer bytes[2] = {{0}};
    for (int i = 0; i < 2; i++) {
        PackOptions options = {default_tolerance(), .workers.count = 1 + 6 * i};
        MUST(lid_write_memory(&noisy.lamp, &options, &bytes[i], &error));
    }
    cr_assert_eq(bytes[0].count, bytes[1].count);
    cr_assert_arr_eq(bytes[0].items, bytes[1].items, bytes[0].count);
    buffer_free(&bytes[0]);
    buffer_free(&bytes[1]);
    noisy_lamp_free(&noisy);
}

static double halo(Angles at)
{
    return 3000 / (1 + square(at.h_deg) + square(at.v_deg));
}

/* Each is still bright at its edge, where a coarse level could spill over. */
Test(container, sources_with_windows_inside_the_grid_stay_inside_them)
{
    const Window windows[] = {
        {-30, 30, -20, 20}, {-7.3, 9.1, -4.4, 6}, {-25, 2, -15, 1}, {28, 30, 0, 1}};
    Lamp lamp = {0};
    for (size_t k = 0; k < COUNT_OF(windows); k++) {
        Distribution table = table_of(halo, windows[k], 0.1);
        add_source(&lamp, &table);
        distribution_free(&table);
    }
    lid_lamp *opened = packed_lamp(&lamp, default_tolerance());
    const lid_grid *grid = lid_lamp_grid(opened);
    cr_assert(grid->width == 601 && grid->height == 401);
    cr_assert_gt(lid_lamp_cookies(opened)->level_count, 3);
    lid_beam *beam = lid_beam_create(opened);
    size_t misses = 0;
    for (size_t k = 0; k < COUNT_OF(windows); k++) {
        float weights[COUNT_OF(windows)] = {0};
        weights[k] = 1;
        lid_beam_combine(beam, weights);
        for (size_t i = 0; i < (size_t)grid->width * grid->height; i++) {
            size_t row = i / grid->width;
            Angles at = {-30 + 0.1 * (double)(i % grid->width), -20 + 0.1 * (double)row};
            double cd = window_holds(windows[k], at) ? halo(at) : 0;
            misses += fabs(lid_beam_texels(beam)[i] - cd) > 0.01 * cd + 0.1;
        }
    }
    cr_assert_eq(misses, 0);
    lid_beam_destroy(beam);
    lid_close(opened);
    lamp_free(&lamp);
}
