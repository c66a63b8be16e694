/* liblid with the golden imager, whose closed form is in tests/programs/imager_lamps.py. */
#include "control/lid_adb.h"
#include "core/lid_imager.h"
#include "tests/library/golden.h"
#include "tests/library/heap.h"

#include <math.h>

#define IMAGER_PATH "tests/golden/v1-imager.lid"

enum {
    COLUMNS = 640,
    ROWS = 512
};

static lid_lamp *lamp;
static lid_beam *beam;
static float values[ROWS][COLUMNS];
static const lid_frame frame = {values, LID_FRAME_FLOAT, COLUMNS, ROWS};
static const float weights[] = {1, 0.5f};

static void open_beam(void)
{
    lamp = golden_open(IMAGER_PATH);
    beam = lid_beam_create(lamp);
    cr_assert_not_null(beam);
}

static void close_beam(void)
{
    lid_beam_destroy(beam);
    lid_close(lamp);
}

TestSuite(imager, .init = open_beam, .fini = close_beam);

static void light_corner(int columns, int rows)
{
    for (int i = 0; i < ROWS * COLUMNS; i++) {
        values[i / COLUMNS][i % COLUMNS] = i % COLUMNS < columns && i / COLUMNS < rows ? 0.8f : 0;
    }
}

static double beam_cd(double h_deg, double v_deg, double local, double mean)
{
    double on_cd = 30000 + 1500 * h_deg + 2000 * v_deg;
    double off_cd = 90 - 4 * h_deg + 3 * v_deg;
    double share = 0.98 * local + 0.02 * mean;
    return 500 + 10 * h_deg - 20 * v_deg + 0.5 * (off_cd + (on_cd - off_cd) * share);
}

static double corner_cd(int columns, int rows, double h_deg, double v_deg)
{
    const double flux = 0.8 * 0.8;
    double scale_deg = 0.03 * sqrt(2);
    double local = flux / 4 * erfc((h_deg + 5 - 8.0 * columns / COLUMNS) / scale_deg) *
                   erfc((1 - 4.0 * rows / ROWS - v_deg) / scale_deg);
    return beam_cd(h_deg, v_deg, local, flux * columns * rows / (COLUMNS * ROWS));
}

/* Between nodes, an edge may be off by a share of its height, on top of the tables' own error. */
static void expect_corner(int columns, int rows)
{
    lid_beam_combine(beam, weights);
    for (int i = 0; i < 300 * 300; i++) {
        int row = i / 300;
        float h_deg = -4.99f + 0.0266f * (float)(i % 300);
        float v_deg = -2.99f + 0.0133f * (float)row;
        double cd = corner_cd(columns, rows, h_deg, v_deg);
        double edge_cd = corner_cd(columns, rows, h_deg - 0.05, v_deg + 0.05) -
                         corner_cd(columns, rows, h_deg + 0.05, v_deg - 0.05);
        if (fabs(lid_beam_candela(beam, h_deg, v_deg) - cd) > 0.02 * fabs(edge_cd) + 0.005 * cd) {
            cr_assert_fail("not %g cd at H %g, V %g", cd, h_deg, v_deg);
        }
    }
}

Test(imager, describes_its_lens)
{
    const lid_imager *imager = lid_imager_at(lamp, 0);
    cr_assert(lid_imager_count(lamp) == 1 && imager->source == 1 && !lid_imager_at(lamp, 1));
    lid_angles angles = lid_imager_angles(imager, (lid_pixel){480, 128});
    cr_expect(fabsf(angles.h_deg - 1) < 1e-4 && fabsf(angles.v_deg) < 1e-4);
    lid_pixel pixel = lid_imager_pixel(imager, (lid_angles){4, -2});
    cr_expect(fabsf(pixel.x - 720) < 0.01 && fabsf(pixel.y - 384) < 0.01);
    lid_pixel sigma = lid_imager_blur(imager, (lid_pixel){10, 10});
    cr_expect(fabs(sigma.x - 0.03 * 80) < 0.01 && fabs(sigma.y - 0.03 * 128) < 0.01);
}

Test(imager, follows_each_new_frame_with_no_allocation)
{
    /* Edges on a tile's border, just inside one, and one step on from the frame before. */
    const int corners[][2] = {{480, 128}, {126, 321}, {127, 321}, {127, 330}, {600, 70}};
    for (size_t i = 0; i < sizeof corners / sizeof *corners; i++) {
        light_corner(corners[i][0], corners[i][1]);
        long allocations = heap_allocation_count();
        lid_status status = lid_beam_set_frame(beam, 0, &frame);
        lid_beam_combine(beam, weights);
        cr_assert(heap_allocation_count() == allocations && status == LID_OK);
        expect_corner(corners[i][0], corners[i][1]);
    }
}

Test(imager, takes_bytes_and_words_with_gaps_between_rows)
{
    static uint8_t bytes[ROWS][COLUMNS + 3];
    static uint16_t words[ROWS][COLUMNS + 1];
    for (int row = 0; row < 200; row++) {
        for (int column = 0; column < 300; column++) {
            bytes[row][column] = 204;
            words[row][column + 300] = words[row][column] = 204 * 257;
        }
    }
    lid_beam_set_frame(beam, 0, &(lid_frame){bytes, LID_FRAME_U8, COLUMNS, ROWS, sizeof *bytes});
    expect_corner(300, 200);
    lid_beam_set_frame(beam, 0, &(lid_frame){words, LID_FRAME_U16, COLUMNS, ROWS, sizeof *words});
    expect_corner(600, 200);
}

Test(imager, is_in_the_texels_and_white_unless_it_is_set)
{
    const lid_grid *grid = lid_lamp_grid(lamp);
    cr_assert(grid->h_first_deg == -20 && grid->v_first_deg == -10 && grid->h_step_deg == 1);
    const float *texel = lid_beam_texels(beam) + (size_t)8 * grid->width + 22;
    lid_beam_combine(beam, weights);
    cr_expect_float_eq(*texel / beam_cd(2, -2, 1, 1), 1, 0.005);
    light_corner(480, 128);
    lid_beam_set_frame(beam, 0, &frame);
    lid_beam_combine(beam, weights);
    cr_expect_float_eq(*texel / corner_cd(480, 128, 2, -2), 1, 0.005);
    lid_beam_set_frame(beam, 0, NULL);
    lid_beam_combine(beam, weights);
    cr_expect_float_eq(lid_beam_candela(beam, 2, -2) / beam_cd(2, -2, 1, 1), 1, 0.005);
}

Test(imager, refuses_a_frame_that_does_not_fit)
{
    cr_expect_eq(lid_beam_set_frame(beam, 1, &frame), LID_ERROR_INPUT);
    const lid_frame wrong[] = {{values, LID_FRAME_U8, ROWS, COLUMNS},
                               {values, 3, COLUMNS, ROWS},
                               {values, LID_FRAME_U16, COLUMNS, ROWS, COLUMNS},
                               {NULL, LID_FRAME_U8, COLUMNS, ROWS}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        cr_expect_eq(lid_beam_set_frame(beam, 0, &wrong[i]), LID_ERROR_INPUT);
    }
}

/* The frame spans H from -5° to 3°, and V from 1° down to -3°. */
static size_t pixel_at(double h_deg, double v_deg)
{
    return (size_t)((1 - v_deg) / 4 * ROWS) * COLUMNS + (size_t)((h_deg + 5) / 8 * COLUMNS);
}

Test(imager, the_controller_blacks_out_a_car_and_leaves_the_rest_of_the_frame)
{
    static float masked[ROWS * COLUMNS];
    lid_adb_settings settings = lid_adb_defaults();
    settings.masks_frames = 1;
    settings.lamp_left_m = 0;
    lid_adb *adb = lid_adb_create(lamp, &settings, NULL);
    cr_assert_not_null(adb);
    lid_adb_set_beams(adb, (float[]){1, 0}, (float[]){1, 1});
    const lid_object car = {LID_OBJECT_CAR, 1, -3.5f, -2.5f, -0.4f, 0.5f, 100};
    lid_adb_step(adb, &(lid_adb_input){&car, 1, 0, 0}, (float[2]){0});
    light_corner(COLUMNS, ROWS);

    cr_assert_eq(lid_adb_mask_frame(adb, 0, &frame, masked), LID_OK);
    cr_assert_eq(masked[pixel_at(-3, 0.3)], 0);
    cr_assert_eq(masked[pixel_at(1, 0.3)], 0.8f);
    cr_assert_eq(masked[pixel_at(-3, -2.3)], 0.8f);
    cr_assert_eq(lid_adb_mask_frame(adb, 1, &frame, masked), LID_ERROR_INPUT);
    lid_adb_destroy(adb);
}

Test(imager, a_beam_that_runs_out_of_memory_leaks_nothing)
{
    long blocks = heap_blocks_in_use();
    for (size_t successes = 0, has_failed = 1; has_failed; successes++) {
        heap_fail_after(successes);
        lid_beam *second = lid_beam_create(lamp);
        has_failed = heap_stop_failing();
        lid_beam_destroy(second);
        cr_assert((second == NULL) == has_failed && heap_blocks_in_use() == blocks);
    }
}
