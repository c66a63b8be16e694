/* The controller's parts, on lamps and imagers simple enough to work out. */
#include "control/correlate.h"
#include "control/dimming.h"
#include "control/planner.h"
#include "control/window_rows.h"
#include "core/cookie_probe.h"
#include "tests/unit/support.h"

static double gaussian(Angles at, Angles middle, Angles sigma)
{
    return exp(-square((at.h_deg - middle.h_deg) / sigma.h_deg) / 2 -
               square((at.v_deg - middle.v_deg) / sigma.v_deg) / 2);
}

static double segment_cd(Angles at)
{
    return 9000 * gaussian(at, (Angles){2, 41}, (Angles){0.7, 0.4});
}

static double pixel_cd(Angles at)
{
    return 5000 * gaussian(at, (Angles){-1, 42}, (Angles){0.06, 0.05});
}

static double even_cd([[maybe_unused]] Angles at)
{
    return 1000;
}

static void expect_window(Window found, Angles middle, Angles half, double tolerance_deg)
{
    EXPECT_NEAR(found.left_deg, middle.h_deg - half.h_deg, tolerance_deg);
    EXPECT_NEAR(found.right_deg, middle.h_deg + half.h_deg, tolerance_deg);
    EXPECT_NEAR(found.bottom_deg, middle.v_deg - half.v_deg, tolerance_deg);
    EXPECT_NEAR(found.top_deg, middle.v_deg + half.v_deg, tolerance_deg);
}

/* A Gaussian has half its peak at 1.177 sigma, and 1/5000 at 4.127. The lamp points far up, where
 * cos V matters. */
Test(controller, a_sources_spot_has_its_core_skirt_middle_peak_and_flux)
{
    lid_lamp *lamp = lamp_of_shapes((BeamShape[]){segment_cd, pixel_cd, even_cd}, 3,
                                    (Window){-2, 6, 39, 43}, 0.05);
    Spot *spots = lid_spots_find(lamp, NULL);
    cr_assert_not_null(spots);
    expect_window(spots[0].core, (Angles){2, 41}, (Angles){0.825, 0.475}, 1e-9);
    expect_window(spots[0].skirt, (Angles){2, 41}, (Angles){0.825, 0.475}, 1e-9);
    expect_window(spots[1].core, (Angles){-1, 42}, (Angles){0.075, 0.075}, 1e-9);
    expect_window(spots[1].skirt, (Angles){-1, 42}, (Angles){0.25, 0.25}, 1e-9);
    EXPECT_NEAR(spots[0].middle.h_deg, 2, 1e-9);
    EXPECT_NEAR(spots[0].middle.v_deg, 41, 1e-9);
    EXPECT_NEAR(spots[0].peak_cd, 9000, 0.01);
    double segment_lm = 9000 * 2 * PI * radians(0.7) * radians(0.4) * cos(radians(41));
    double even_lm = 1000 * radians(8) * (sin(radians(43)) - sin(radians(39)));
    EXPECT_NEAR(spots[0].flux_lm, segment_lm, 1e-4 * segment_lm);
    EXPECT_NEAR(spots[2].flux_lm, even_lm, 1e-4 * even_lm);
    free(spots);
    lid_close(lamp);
}

Test(controller, correlating_is_the_transpose_of_combining)
{
    NoisyLamp noisy;
    noisy_lamp_create(&noisy);
    lid_lamp *lamp = packed_lamp(&noisy.lamp, (lid_tolerance){0.01, 0.1});
    size_t node_count = grid_node_count(lid_lamp_grid(lamp));
    float *plane = malloc(node_count * sizeof *plane);
    uint64_t seed = 3;
    for (size_t i = 0; i < node_count; i++) {
        plane[i] = (float)pow(random_share(&seed), 8);
    }
    float sums[NOISY_SOURCES] = {};
    cr_assert(lid_layer_correlate(lamp, plane, sums));
    lid_beam *beam = lid_beam_create(lamp);
    for (size_t source = 0; source < NOISY_SOURCES; source++) {
        float weights[NOISY_SOURCES] = {};
        weights[source] = 1;
        lid_beam_combine(beam, weights);
        const float *cd = lid_beam_texels(beam);
        double sum = 0;
        for (size_t i = 0; i < node_count; i++) {
            sum += (double)plane[i] * cd[i];
        }
        EXPECT_NEAR(sums[source], sum, 3e-6 * sum);
    }
    lid_beam_destroy(beam);
    free(plane);
    lid_close(lamp);
    noisy_lamp_free(&noisy);
}

Test(controller, a_dot_product_takes_in_every_term_of_any_count)
{
    float numbers[50];
    for (size_t count = 0; count < COUNT_OF(numbers); count++) {
        double n = (double)count;
        EXPECT_NEAR(lid_dot(numbers, numbers, count), n * (n + 1) * (2 * n + 1) / 6, 1e-9);
        numbers[count] = (float)count + 1;
    }
}

Test(controller, a_windows_rows_hold_each_node_round_it_once)
{
    lid_lamp *lamp = lamp_of_shapes((BeamShape[]){even_cd}, 1, (Window){-40, 40, -1, 1}, 0.1);
    double nodes = 0;
    Angles sum = {};
    for (WindowRows rows = lid_window_rows(lamp, (Window){-29.95, 34.95, 0.15, 0.35});
         lid_window_rows_next(&rows);) {
        for (size_t i = 0; i < rows.row.count; i++, nodes++) {
            Angles at = lid_row_angles(&rows.row, i);
            sum = (Angles){sum.h_deg + at.h_deg, sum.v_deg + at.v_deg};
        }
    }
    EXPECT_NEAR(nodes, 651 * 4, 0);
    EXPECT_NEAR(sum.h_deg / nodes, 2.5, 1e-6);
    EXPECT_NEAR(sum.v_deg / nodes, 0.25, 1e-6);
    lid_close(lamp);
}

Test(controller, a_dimming_curve_is_straight_between_its_points_both_ways)
{
    FluxPoint curve[] = {{0, 0}, {100, 40}, {300, 80}, {700, 120}, {1000, 135}};
    float full_currents[] = {1000, 1000, 1000, 1000, 500};
    Dimming dimming = {1, 0, curve, COUNT_OF(curve), full_currents};
    const float commands[] = {0.05F, 0.2F, 0.5F, 0.9F, 0.4F};
    const double fluxes[] = {20 / 135.0, 60 / 135.0, 100 / 135.0, 130 / 135.0, 60 / 100.0};
    float weights[COUNT_OF(commands)];
    memcpy(weights, commands, sizeof weights);
    lid_dimming_to_flux(dimming, weights, COUNT_OF(weights));
    for (size_t i = 0; i < COUNT_OF(weights); i++) {
        EXPECT_NEAR(weights[i], fluxes[i], 1e-6);
    }
    lid_dimming_to_commands(dimming, weights, COUNT_OF(weights));
    for (size_t i = 0; i < COUNT_OF(weights); i++) {
        EXPECT_NEAR(weights[i], commands[i], 1e-6);
    }
}

Test(controller, a_command_is_rounded_to_the_nearest_step_but_a_planned_flux_down)
{
    Dimming dimming = {.exponent = 2, .bits = 2};
    float commands[] = {0.49F, 0.51F};
    float fluxes[] = {0.43F, 4 / 9.0F};
    lid_dimming_to_flux(dimming, commands, 2);
    lid_dimming_to_commands(dimming, fluxes, 2);
    for (int steps = 1; steps <= 2; steps++) {
        EXPECT_NEAR(commands[steps - 1], square(steps / 3.0), 1e-6);
        EXPECT_NEAR(fluxes[steps - 1], steps / 3.0, 1e-6);
    }
}

enum {
    SEGMENTS = 41
};

/* Segments a degree wide from H -20° to 20°, each with stray light everywhere. */
static lid_lamp *matrix_lamp(double stray_cd)
{
    Lamp lamp = {};
    for (int k = 0; k < SEGMENTS; k++) {
        Distribution table = table_of(NULL, (Window){-25, 25, -2, 2}, 0.5);
        for (size_t i = 0; i < distribution_size(&table); i++) {
            double off_deg = fabs(distribution_node_angles(&table, i).h_deg - (k - 20));
            table.cd[i] = (float)(stray_cd + 30000 * fmax(1 - off_deg, 0));
        }
        add_source(&lamp, &table);
        distribution_free(&table);
    }
    lid_lamp *packed = packed_lamp(&lamp, (lid_tolerance){0, 0});
    lamp_free(&lamp);
    return packed;
}

typedef struct Plan {
    float weights[SEGMENTS];
    lid_adb_result result;
} Plan;

static Plan plan_for(double stray_cd, const float *low, const float *high, lid_adb_input input)
{
    lid_lamp *lamp = matrix_lamp(stray_cd);
    lid_adb *adb = lid_adb_create(lamp, NULL, NULL);
    cr_assert_not_null(adb);
    lid_adb_set_beams(adb, low, high);
    Plan plan;
    plan.result = lid_adb_step(adb, &input, plan.weights);
    lid_adb_destroy(adb);
    lid_close(lamp);
    return plan;
}

/* Its mask runs from H 11° to 14°, so segments 31 to 34 point at it. Its limit is 625 cd,
 * which is rounded down to 2^(297/32). */
static const lid_object car = {LID_OBJECT_CAR, 1, 12.05F, 12.95F, -1, 1, 50};
#define CAR_LIMIT_CD exp2(297 / 32.0)

Test(controller, segments_at_a_car_go_off_and_the_rest_share_what_stray_light_it_may_get)
{
    Plan plan = plan_for(100, NULL, NULL, (lid_adb_input){&car, 1});
    double share = 0.98 * 0.85 * CAR_LIMIT_CD / (37 * 100);
    for (size_t i = 0; i < SEGMENTS; i++) {
        EXPECT_NEAR(plan.weights[i], i >= 31 && i <= 34 ? 0 : share, 0.005 * share);
    }
    EXPECT_NEAR(plan.result.kept_flux, share, 0.005 * share);
}

/* Dimming for the first car leaves the second within its limit, though the beam that the
 * planner started from was far over it. */
Test(controller, stray_light_that_was_dimmed_for_one_car_is_not_dimmed_again_for_the_next)
{
    const lid_object cars[] = {car, {LID_OBJECT_CAR, 1, -12.95F, -12.05F, -1, 1, 50}};
    Plan plan = plan_for(100, NULL, NULL, (lid_adb_input){cars, 2});
    double share = 0.98 * 0.85 * CAR_LIMIT_CD / (33 * 100);
    EXPECT_NEAR(plan.weights[20], share, 0.005 * share);
}

/* Each source points at V -2°, and has a fringe above it that is no part of its spot. */
static lid_lamp *fringed_lamp(void)
{
    Lamp lamp = {};
    for (int k = 0; k < SEGMENTS; k++) {
        Distribution table = table_of(NULL, (Window){-25, 25, -2, 2}, 0.5);
        for (size_t i = 0; i < distribution_size(&table); i++) {
            Angles at = distribution_node_angles(&table, i);
            double tent = fmax(1 - fabs(at.h_deg - (k - 20)), 0);
            table.cd[i] = (float)(tent * (at.v_deg == -2 ? 30000 : 2000));
        }
        add_source(&lamp, &table);
        distribution_free(&table);
    }
    lid_lamp *packed = packed_lamp(&lamp, (lid_tolerance){0, 0});
    lamp_free(&lamp);
    return packed;
}

Test(controller, a_wide_mask_over_many_fringes_dims_those_sources_and_no_others)
{
    lid_lamp *lamp = fringed_lamp();
    lid_adb *adb = lid_adb_create(lamp, NULL, NULL);
    const lid_object wide = {LID_OBJECT_CAR, 1, -6.9F, 6.9F, -1, 1, 50}; /* masked to 8° each way */
    float weights[SEGMENTS];
    lid_adb_step(adb, &(lid_adb_input){&wide, 1}, weights);
    double share = 0.98 * 0.85 * CAR_LIMIT_CD / 2000;
    for (int k = 0; k < SEGMENTS; k++) {
        EXPECT_NEAR(weights[k], abs(k - 20) <= 8 ? share : 1, 0.005 * share);
    }
    lid_adb_destroy(adb);
    lid_close(lamp);
}

Test(controller, the_low_beam_counts_against_the_limit_but_always_leaves_a_tenth)
{
    const double low_cds[] = {200, 600, 900};
    const double added_cds[] = {0.85 * CAR_LIMIT_CD - 200, 0.1 * CAR_LIMIT_CD, 0.1 * 900};
    for (size_t i = 0; i < COUNT_OF(low_cds); i++) {
        float low[SEGMENTS] = {};
        for (size_t k = 0; k < 10; k++) {
            low[k] = (float)(low_cds[i] / 1000);
        }
        Plan plan = plan_for(100, low, NULL, (lid_adb_input){&car, 1});
        double added_cd = 0;
        for (size_t k = 0; k < SEGMENTS; k++) {
            added_cd += 100 * (plan.weights[k] - low[k]);
        }
        EXPECT_NEAR(added_cd, 0.98 * added_cds[i], 0.005 * added_cds[i]);
        EXPECT_NEAR(plan.result.planned_flux, plan.result.kept_flux, 1e-6);
    }
}

Test(controller, a_sign_gets_its_limit_from_the_low_beam_and_the_rest_together)
{
    float low[SEGMENTS] = {[30] = 0.05F};
    float high[SEGMENTS] = {[29] = 0.8F, [30] = 0.8F, [31] = 0.8F};
    lid_object sign = {LID_OBJECT_SIGN, 0, 9.9F, 10.1F, 0, 1, 50};
    Plan plan = plan_for(0, low, high, (lid_adb_input){&sign, 1});
    EXPECT_NEAR(30000 * plan.weights[30], 0.99 * 3750, 0.011 * 3750);
    cr_expect(plan.weights[29] == 0.8F && plan.weights[31] == 0.8F);
    EXPECT_NEAR(plan.result.kept_flux, (1.6 + plan.weights[30]) / 2.4, 1e-5);
}

/* The beam points at the road 45 m ahead, which is half the turn to there: 3° for this curve. */
Test(controller, in_a_curve_a_beam_with_reserves_moves_whole)
{
    float high[SEGMENTS];
    for (int k = 0; k < SEGMENTS; k++) {
        high[k] = (float)(0.3 + 0.5 * exp(-square((k - 20) / 3.0)));
    }
    for (int side = -1; side <= 1; side += 2) {
        lid_adb_input input = {.curvature_per_m = (float)(side * radians(6) / 45)};
        Plan plan = plan_for(0, NULL, high, input);
        double gain = plan.weights[20 - 3 * side] / high[20];
        for (int k = 5; k < SEGMENTS - 5; k++) {
            EXPECT_NEAR(plan.weights[k], gain * high[k + 3 * side], 1e-4);
        }
        EXPECT_NEAR(plan.result.bent_flux, 1, 1e-3);
    }
}

enum {
    COLUMNS = 80,
    ROWS = 40,
    NODES_ACROSS = 11,
    NODES_UP = 7
};

/* Ten pixels a degree, from H -4° to 4° and V -2° to 2°. Its scans reach a degree further. */
static const lid_imager *plain_imager(void)
{
    static lid_angles to_angles[LID_LENS_SIDE * LID_LENS_SIDE];
    static lid_pixel to_pixel[LID_LENS_SIDE * LID_LENS_SIDE];
    static float on_cd[NODES_ACROSS * NODES_UP];
    static float off_cd[NODES_ACROSS * NODES_UP];
    for (int row = 0, i = 0; row < LID_LENS_SIDE; row++) {
        for (int column = 0; column < LID_LENS_SIDE; column++, i++) {
            float across = (float)column / (LID_LENS_SIDE - 1);
            float along = (float)row / (LID_LENS_SIDE - 1);
            to_angles[i] = (lid_angles){8 * across - 4, 2 - 4 * along};
            to_pixel[i] = (lid_pixel){COLUMNS * across, ROWS * (1 - along)};
        }
    }
    for (size_t i = 0; i < COUNT_OF(on_cd); i++) {
        on_cd[i] = 10000;
        off_cd[i] = 100;
    }
    static const lid_imager imager = {
        .columns = COLUMNS,
        .rows = ROWS,
        .gamma = 2,
        .veil = 0.02F,
        .centre_blur_deg = 0.025F,
        .corner_blur_deg = 0.05F,
        .grid = {NODES_ACROSS, NODES_UP, -5, 1, -3, 1},
        .on_cd = on_cd,
        .off_cd = off_cd,
        .to_angles = to_angles,
        .to_pixel = to_pixel,
        .lens_grid = {LID_LENS_SIDE, LID_LENS_SIDE, -4, 8 / 64.0, -2, 4 / 64.0},
    };
    return &imager;
}

/* The window is columns 50.5 to 60.5 and rows 9.5 to 14.5. Four sigmas of blur add two pixels each
 * way, and a look-up one more. A quarter of the flux is half the value. */
Test(controller, a_mask_dims_the_pixels_that_shine_into_it_in_every_format)
{
    static uint8_t bytes[ROWS][COLUMNS];
    static uint16_t words[ROWS][COLUMNS];
    static float floats[ROWS][COLUMNS];
    for (size_t i = 0; i < (size_t)ROWS * COLUMNS; i++) {
        bytes[i / COLUMNS][i % COLUMNS] = 200;
        words[i / COLUMNS][i % COLUMNS] = 200;
        floats[i / COLUMNS][i % COLUMNS] = 2;
    }
    Window window = {1.05, 2.05, 0.55, 1.05};
    lid_imager_dim_window(plain_imager(), bytes, LID_FRAME_U8, window, 0.25);
    lid_imager_dim_window(plain_imager(), words, LID_FRAME_U16, window, 0.25);
    lid_imager_dim_window(plain_imager(), floats, LID_FRAME_FLOAT, window, 0.25);
    size_t wrong = 0;
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t column = 0; column < COLUMNS; column++) {
            bool is_in = column >= 47 && column <= 63 && row >= 6 && row <= 17;
            wrong += bytes[row][column] != (is_in ? 100 : 200) ||
                     words[row][column] != bytes[row][column] ||
                     floats[row][column] != (is_in ? 0.5F : 2);
        }
    }
    cr_expect_eq(wrong, 0, "%zu pixels are wrong", wrong);
}

Test(controller, black_pixels_leak_their_veil_and_all_light_leaks_from_the_frames_edge_outward)
{
    for (int masks_frames = 0; masks_frames < 2; masks_frames++) {
        MaskedImager masked;
        cr_assert(lid_masked_imager_create(&masked, plain_imager(), masks_frames));
        for (size_t i = 0; i < (size_t)NODES_ACROSS * NODES_UP; i++) {
            Angles at = grid_angles(&masked.imager->grid, i % NODES_ACROSS, i / NODES_ACROSS);
            bool is_masked = masks_frames && fabs(at.h_deg) < 4 && fabs(at.v_deg) < 2;
            EXPECT_NEAR(masked.leak_cd[i], is_masked ? 100 + 0.02 * 9900 : 10000, 0.01);
        }
        free(masked.leak_cd);
    }
}

Test(controller, an_imagers_spot_is_its_whole_frame_in_white)
{
    lid_lamp *lamp = lid_open("tests/golden/v1-imager.lid", NULL);
    cr_assert_not_null(lamp);
    const lid_imager *imager = lid_imager_at(lamp, 0);
    Spot *spots = lid_spots_find(lamp, NULL);
    Spot spot = spots[imager->source];
    Window frame = grid_window(&imager->lens_grid);
    Angles half = {(frame.right_deg - frame.left_deg) / 2, (frame.top_deg - frame.bottom_deg) / 2};
    expect_window(frame, spot.middle, half, 1e-9);
    expect_window(spot.core, spot.middle, half, 1e-9);
    Distribution white;
    MUST(distribution_create_on_grid(&white, &imager->grid, &error));
    memcpy(white.cd, imager->on_cd, distribution_size(&white) * sizeof *white.cd);
    EXPECT_NEAR(spot.flux_lm, distribution_flux_lm(&white), 1e-3 * spot.flux_lm);
    distribution_free(&white);
    free(spots);
    lid_close(lamp);
}
