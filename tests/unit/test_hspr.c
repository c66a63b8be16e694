/* The figures and the methods are those of the GTB's practice and of its reference program. */
#include "tests/unit/support.h"
#include "tests/unit/tents.h"
#include "tools/lab/ratings/hspr.h"

static HsprResult result_of(const HsprScheme *scheme, const double *values)
{
    HsprResult result = {scheme};
    for (size_t i = 0; i < scheme->count; i++) {
        result.values[i].value = values[i];
    }
    return result;
}

Test(hspr, the_worked_example_gets_its_scores)
{
    HsprResult low =
        result_of(&hspr_low_beam, (double[HSPR_MOST_CRITERIA]){91.9, 130.3, 48.2, 18.0, 17.5, 10.75,
                                                               10.75, 2357, 0.54});
    HsprResult high =
        result_of(&hspr_high_beam,
                  (double[HSPR_MOST_CRITERIA]){354.5, 58.5, 33.0, 68.5, 200.5, 10.75, 10.75, 3498});
    cr_assert_float_eq(hspr_weighted_sum(&low), 16.453, 1e-3);
    cr_assert_float_eq(hspr_weighted_sum(&high), 17.752, 1e-3);
    cr_assert_float_eq(hspr_score(&low), 4.28, 1e-9); /* the GTB rounds earlier, and prints 4.27 */
    cr_assert_float_eq(hspr_score(&high), 4.25, 1e-9);
}

Test(hspr, the_worked_example_gets_its_total_and_rank)
{
    double total = hspr_total(HSPR_ADAPTIVE, 4.27, 4.25, 3.06);
    cr_assert_float_eq(total, 44.1, 0.05);
    cr_assert_str_eq(hspr_rank(total), "Premium");
}

Test(hspr, a_total_is_rounded_before_it_is_ranked)
{
    cr_assert_str_eq(hspr_rank(39.6), "Premium");
    cr_assert_str_eq(hspr_rank(39.4), "Excellent");
    cr_assert_str_eq(hspr_rank(-3), "Standard");
    cr_assert_str_eq(hspr_rank(75), "Premium+");
}

typedef struct Scale {
    double one_point, two_points, weight;
} Scale;

static void expect_scales(const HsprScheme *scheme, const Scale *scales, size_t count)
{
    cr_assert_eq(scheme->count, count);
    for (size_t i = 0; i < count; i++) {
        EXPECT_NEAR(hspr_points(&scheme->criteria[i], scales[i].one_point), 1, 1e-12);
        EXPECT_NEAR(hspr_points(&scheme->criteria[i], scales[i].two_points), 2, 1e-12);
        EXPECT_NEAR(scheme->criteria[i].weight, scales[i].weight, 0);
    }
}

/* For zones A', B and C', the flux, and at 50 m the glare. The oncoming car comes first. */
static const double adaptive_values[HSPR_SITUATIONS][5][2] = {
    {{113.0, 228.2}, {119.9, 182.0}, {27.3, 86.3}, {1889.3, 2829.9}, {0.28, 0.11}},
    {{92.8, 209.9}, {127.1, 182.9}, {65.0, 86.9}, {1949.7, 2962.7}},
    {{81.3, 176.0}, {130.6, 183.2}, {89.4, 131.1}, {1993.6, 3038.5}},
    {{39.8, 57.0}, {124.1, 181.4}, {74.6, 117.5}, {1843.7, 2748.6}, {0.35, 0.16}},
    {{52.9, 82.7}, {134.8, 184.0}, {94.7, 150.0}, {1943.9, 2898.7}},
    {{66.2, 113.2}, {132.9, 183.3}, {110.9, 177.4}, {2025.2, 2979.9}},
};

Test(hspr, the_adaptive_beams_criteria_have_their_published_values_and_weights)
{
    const double weights[] = {1.5, 1, 1, 0.5, 0.5};
    for (size_t situation = 0; situation < HSPR_SITUATIONS; situation++) {
        Scale scales[COUNT_OF(weights)];
        for (size_t i = 0; i < COUNT_OF(weights); i++) {
            const double *values = adaptive_values[situation][i];
            scales[i] = (Scale){values[0], values[1], weights[i]};
        }
        expect_scales(&hspr_adaptive_beam[situation], scales, situation % HSPR_DISTANCES ? 4 : 5);
        EXPECT_NEAR(hspr_distances_m[situation % 3], 50 << (situation % 3), 0);
    }
}

/* Every criterion earns one point, but those of one situation earn two. */
static double adaptive_score_with_better(size_t better)
{
    HsprResult results[HSPR_SITUATIONS] = {};
    for (size_t situation = 0; situation < HSPR_SITUATIONS; situation++) {
        results[situation].scheme = &hspr_adaptive_beam[situation];
        for (size_t i = 0; i < hspr_adaptive_beam[situation].count; i++) {
            results[situation].values[i].value = adaptive_values[situation][i][situation == better];
        }
    }
    return hspr_adaptive_score(results);
}

Test(hspr, the_adaptive_score_is_the_mean_of_three_that_share_the_glare_at_50_m)
{
    for (size_t better = 0; better < HSPR_SITUATIONS; better++) {
        double mean_sum = 9 + 4.0 / 3 + (better % HSPR_DISTANCES == 0 ? 0.5 : 0);
        EXPECT_NEAR(adaptive_score_with_better(better), 1 + 4 * (mean_sum - 9.35) / (20.81 - 9.35),
                    0.008);
    }
}

Test(hspr, every_tenth_point_is_a_new_rank)
{
    const char *const ranks[] = {"Standard",  "Good",    "Advanced",
                                 "Excellent", "Premium", "Premium+"};
    for (size_t i = 0; i < COUNT_OF(ranks); i++) {
        cr_expect_str_eq(hspr_rank(10.0 * (double)i), ranks[i]);
        cr_expect_str_eq(hspr_rank(10.0 * (double)i + 9), ranks[i]);
    }
}

/* Steps in along a line, to the first place above the level. */
static double first_above_m(RoadPlace from, RoadPlace way, double start_m, double step_m, double lx)
{
    for (long step = lround(start_m / step_m); step > 0; step--) {
        double d_m = step_m * (double)step;
        if (tents_lx(from.ahead_m + d_m * way.ahead_m, from.right_m + d_m * way.right_m,
                     from.up_m + d_m * way.up_m, 0.05) > lx) {
            return d_m;
        }
    }
    return NAN;
}

/* The lines are 1.5 m apart, from `first_right_m` to the right. */
static double range_m(double first_right_m, int lines, double up_m, double turn_deg)
{
    double sum_m = 0;
    for (int line = 0; line < lines; line++) {
        for (int lx = 1; lx <= 5; lx += 2) {
            sum_m += first_above_m((RoadPlace){first_right_m + 1.5 * line, 0, up_m},
                                   (RoadPlace){tan(radians(turn_deg)), 1, 0}, 400, 0.5, lx);
        }
    }
    return sum_m / (3 * lines);
}

/* The distances are 10 m apart. */
static double width_m(double nearest_m, int distances, double up_m, double side)
{
    double sum_m = 0;
    for (int i = 0; i < distances; i++) {
        sum_m += first_above_m((RoadPlace){0, nearest_m + 10 * i, up_m}, (RoadPlace){side, 0, 0},
                               20, 0.1, 3);
    }
    return sum_m / distances;
}

static double ray_m(double right_m, double above_lamps_m)
{
    Vec3d way = vec3d_unit((Vec3d){right_m, 100, TENTS_HEIGHT_M + above_lamps_m});
    return first_above_m((RoadPlace){}, (RoadPlace){way.x, way.y, way.z}, 800, 0.5, 3);
}

/* The midpoint rule is exact for the tents, on cells of a degree. There is no cos V. */
static double flux_lm(int bottom_deg, int top_deg)
{
    double sum_cd = 0;
    for (int v_deg = bottom_deg; v_deg < top_deg; v_deg++) {
        for (int h_deg = -45; h_deg < 45; h_deg++) {
            Angles middle = {h_deg + 0.5, v_deg + 0.5};
            sum_cd += tent_cd(SIDE_LEFT, middle) + tent_cd(SIDE_RIGHT, middle);
        }
    }
    return sum_cd * square(radians(1));
}

static double low_beam_cell(int row, int column)
{
    bool is_rim = row == 0 || column < 2 || column == 7;
    bool is_core = (row == 2 || row == 3) && column >= 3 && column <= 5;
    return is_rim ? 0.2 : is_core ? 1 : 0.5;
}

static double adaptive_cell(int row, [[maybe_unused]] int column)
{
    return (const double[]){0.2, 0.5, 1, 1, 0.5}[row];
}

static double glare_lm(double left_m, double right_m, double (*weight_of)(int row, int column))
{
    double width_m = (right_m - left_m) / 8;
    double height_m = (1.62 - 0.93) / 5;
    double sum_lx = 0;
    for (int row = 0; row < 5; row++) {
        for (int column = 0; column < 8; column++) {
            sum_lx += weight_of(row, column) * tents_lx(50, left_m + (column + 0.5) * width_m,
                                                        1.62 - (row + 0.5) * height_m, 0);
        }
    }
    return sum_lx * width_m * height_m;
}

static HsprResult measured(const HsprScheme *scheme, Window scan)
{
    Tents tents;
    tents_create(&tents, scan);
    HsprResult result;
    MUST(hspr_measure(&result, scheme, &tents.pair, &error));
    tents_free(&tents);
    return result;
}

static const Window WHOLE_SCAN = {-90, 90, -40, 30};

static void expect_measured(const HsprScheme *scheme, const double *expected)
{
    HsprResult result = measured(scheme, WHOLE_SCAN);
    for (size_t i = 0; i < scheme->count; i++) {
        double share = scheme->criteria[i].kind == HSPR_GLARE ? 5e-4 : 1e-5;
        EXPECT_NEAR(result.values[i].value, expected[i], share * expected[i]);
        cr_expect_not(result.values[i].is_cut_short || result.values[i].has_dropped_lines);
    }
}

Test(hspr, the_low_beams_criteria_are_measured_where_they_are_defined)
{
    expect_measured(&hspr_low_beam,
                    (double[]){range_m(0, 3, 0, 0), range_m(0, 3, 0, 5), range_m(-6, 3, 0.25, 0),
                               width_m(30, 3, 0, -1), width_m(30, 3, 0, 1),
                               width_m(10, 2, 0.25, -1), width_m(10, 2, 0.25, 1), flux_lm(-15, 5),
                               glare_lm(-7.9, 1.3, low_beam_cell)});
}

Test(hspr, the_high_beams_criteria_are_measured_where_they_are_defined)
{
    expect_measured(&hspr_high_beam,
                    (double[]){ray_m(0, 0), ray_m(-20, 0), ray_m(0, 9), ray_m(20, 0), ray_m(0, -2),
                               width_m(10, 2, 0.25, -1), width_m(10, 2, 0.25, 1), flux_lm(-5, 10)});
}

Test(hspr, the_adaptive_beams_criteria_are_measured_where_they_are_defined)
{
    double expected[] = {range_m(1.5, 2, 1.5, 0), range_m(0, 3, 1.5, 5), range_m(-6, 2, 1.5, 0),
                         flux_lm(-5, 10), glare_lm(-4.2, -1.75, adaptive_cell)};
    expect_measured(&hspr_adaptive_beam[0], expected);
    expected[4] = glare_lm(-1.48, 0.87, adaptive_cell) + 0.74 * glare_lm(0.87, 1.48, adaptive_cell);
    expect_measured(&hspr_adaptive_beam[HSPR_DISTANCES], expected);
}

Test(hspr, the_flux_is_cut_short_by_a_scan_that_misses_any_side_of_its_window)
{
    const HsprScheme low_flux = {&hspr_low_beam.criteria[7], 1};
    const Window scans[] = {
        {-44, 45, -15, 5}, {-45, 44, -15, 5}, {-45, 45, -14, 5}, {-45, 45, -15, 4}};
    for (size_t i = 0; i < COUNT_OF(scans); i++) {
        cr_expect(measured(&low_flux, scans[i]).values[0].is_cut_short);
    }
    cr_expect_not(measured(&low_flux, (Window){-45, 45, -15, 5}).values[0].is_cut_short);
}
