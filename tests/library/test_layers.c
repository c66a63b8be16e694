/* The closed form of the golden lamp is in tests/programs/container/test_layered_files.py. */
#include "tests/library/golden.h"

#include <math.h>
#include <stdlib.h>

static const float dimmed[] = {0.5f, 1, 0.25f};

/* At V = 0 and within 1° of the axis, where all three sources shine. */
static double expected_cd(double h_deg)
{
    double zigzag = 1 - fabs(fmod((h_deg + 21) / 0.07, 2) - 1);
    long node = lround((h_deg + 1) / 0.0125);
    return 0.5 * (1000 + 8 * h_deg) + 3000 * zigzag + 0.25 * 20000 * (double)(node / 4 % 2);
}

static size_t node_at(const lid_grid *grid, double h_deg, double v_deg)
{
    return (size_t)lround((v_deg - grid->v_first_deg) / grid->v_step_deg) * grid->width +
           (size_t)lround((h_deg - grid->h_first_deg) / grid->h_step_deg);
}

Test(layers, a_beam_is_as_sharp_as_its_finest_layer)
{
    lid_lamp *lamp = lid_open(LAYERS_PATH, NULL);
    lid_beam *beam = lid_beam_create(lamp);
    lid_beam_combine(beam, dimmed);
    for (int node = 1; node < 100; node++) {
        double h_deg = -1 + 0.0125 * node;
        cr_assert_float_eq(lid_beam_candela(beam, (float)h_deg, 0), expected_cd(h_deg),
                           0.01 * expected_cd(h_deg));
    }
    const float *finest = lid_beam_layer_texels(beam, 2);
    cr_assert_float_eq(finest[node_at(lid_lamp_grid(lid_layer_at(lamp, 2)), -0.35, 0)], 5000, 50);
    cr_assert_null(lid_beam_layer_texels(beam, 3));
    lid_beam_destroy(beam);
    lid_close(lamp);
}

Test(layers, each_names_only_its_own_sources)
{
    lid_lamp *lamp = lid_open(LAYERS_PATH, NULL);
    cr_assert_eq(lid_layer_count(lamp), 3);
    cr_assert_null(lid_layer_at(lamp, 3));
    cr_assert_str_eq(lid_source_name(lid_layer_at(lamp, 1), 1), "middle");
    cr_assert_str_eq(lid_source_name(lid_layer_at(lamp, 1), 0), "");
    cr_assert_eq(lid_part_count(lamp), 0, "a program that knows two parts would miss the third");
    lid_close(lamp);
}

Test(layers, a_pointer_to_the_texels_follows_every_later_combine)
{
    lid_lamp *lamp = lid_open(LAYERS_PATH, NULL);
    lid_beam *beam = lid_beam_create(lamp);
    const float *held = lid_beam_texels(beam) + node_at(lid_lamp_grid(lamp), -0.3, 0);
    cr_assert_eq(*held, 0);
    lid_beam_combine(beam, dimmed);
    cr_assert_float_eq(*held, expected_cd(-0.3), 0.01 * expected_cd(-0.3));
    lid_beam_destroy(beam);
    lid_close(lamp);
}

static double drawn_cd(const lid_cookies *cookies, size_t x, size_t y)
{
    double cd = 0;
    for (const lid_patch *patch = cookies->patches; patch < cookies->patches + cookies->patch_count;
         patch++) {
        size_t stride = ((size_t)patch->width + 3) / 4 * 4;
        if (x - patch->x < patch->width && y - patch->y < patch->height) {
            size_t texel = patch->first_texel + (y - patch->y) * stride + x - patch->x;
            cd += dimmed[patch->source] * patch->scale_cd * ((const float *)cookies->texels)[texel];
        }
    }
    return cd;
}

Test(layers, a_program_that_draws_the_whole_lamps_cookies_gets_every_layer)
{
    lid_lamp *lamp = lid_open(LAYERS_PATH, NULL);
    const lid_grid *grid = lid_lamp_grid(lamp);
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    cr_assert(cookies->format == LID_TEXEL_FLOAT && cookies->level_count == 1);
    cr_assert_eq(lid_lamp_cookies(lamp), cookies);
    for (int tenths = -9; tenths < 10; tenths++) {
        size_t node = node_at(grid, 0.1 * tenths, 0);
        cr_assert_float_eq(drawn_cd(cookies, node % grid->width, node / grid->width),
                           expected_cd(0.1 * tenths), 0.01 * expected_cd(0.1 * tenths));
    }
    lid_close(lamp);
}

Test(layers, an_older_files_two_parts_are_layers_too)
{
    lid_lamp *lamp = lid_open(PARTS_PATH, NULL);
    cr_assert_eq(lid_layer_count(lamp), 2);
    cr_assert_eq(lid_part_at(lamp, 1), lid_layer_at(lamp, 1));
    lid_beam *beam = lid_beam_create(lamp);
    lid_beam_combine(beam, (const float[]){0, 1});
    cr_assert_float_eq(lid_beam_candela(beam, -0.35f, 0), 20000, 200);
    lid_beam_destroy(beam);
    lid_close(lamp);
}
