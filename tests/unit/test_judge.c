/* How a rule set's places are read, against closed forms and brute force. */
#include "photometry/footprint.h"
#include "tests/unit/support.h"
#include "tools/lab/assess/judge.h"

static RuleSet rules;
static CheckResult result;

static void add_test(TestKind kind, double least_cd, const Angles *points, size_t count)
{
    RuleTest *test = &rules.tests[rules.test_count++];
    *test =
        (RuleTest){.kind = kind, .point_count = count, .min = {true, least_cd, .relative_to = -1}};
    for (size_t i = 0; i < count; i++) {
        test->points[i] = points[i];
    }
}

/* The same random candela whatever the window, which must be 8° by 6°. */
static Distribution rough_beam(Window window, uint64_t seed)
{
    Distribution beam = table_of(NULL, window, 0.5);
    for (size_t i = 0; i < distribution_size(&beam); i++) {
        beam.cd[i] = (float)(100 + 900 * random_share(&seed));
    }
    return beam;
}

static void judge_shifted(const Distribution *beam, Angles shift, ToleranceUse use)
{
    Judge judge = {.beam = beam,
                   .rules = &rules,
                   .h = beam->h,
                   .v = beam->v,
                   .window = distribution_window(beam),
                   .peak = distribution_peak(beam),
                   .tolerance_use = use};
    result = (CheckResult){.shift = shift};
    judge_all(judge, &result);
}

static const Angles TRIANGLE[] = {{-2.1, -1.3}, {2.2, -0.4}, {0.3, 1.6}};

static void add_every_kind_of_test(void)
{
    add_test(TEST_POINT, 400, (Angles[]){{0.3, -0.2}}, 1);
    add_test(TEST_SUM, 400, TRIANGLE, 3);
    add_test(TEST_PEAK, 400, NULL, 0);
    add_test(TEST_LINE, 400, TRIANGLE, 3);
    add_test(TEST_ZONE, 400, TRIANGLE, 3);
    add_test(TEST_LINE, 400, (Angles[]){{-INFINITY, 0.7}, {-3, 0.7}}, 2);
    add_test(TEST_LINE, 400, (Angles[]){{3, 0.7}, {INFINITY, 0.7}}, 2);
    add_test(TEST_LINE, 400, (Angles[]){{1.1, -INFINITY}, {1.1, -2}}, 2);
    add_test(TEST_LINE, 400, (Angles[]){{1.1, 2}, {1.1, INFINITY}}, 2);
}

Test(judge, a_shifted_beam_reads_as_one_that_was_measured_there)
{
    add_every_kind_of_test();
    for (uint64_t seed = 1; seed <= 12; seed++) {
        double way = seed % 2 ? 1 : -1;
        Angles shift = {0.33 * way, -0.41 * way};
        rules.point_tolerance_deg = seed > 10 ? 0.25 : 0;
        Distribution beam = rough_beam((Window){-4, 4, -3, 3}, seed);
        Distribution moved = rough_beam(
            (Window){shift.h_deg - 4, shift.h_deg + 4, shift.v_deg - 3, shift.v_deg + 3}, seed);
        judge_shifted(&moved, (Angles){}, TOLERANCE_IF_FAILING);
        CheckResult expected = result;
        judge_shifted(&beam, shift, TOLERANCE_IF_FAILING);
        for (size_t i = 0; i < rules.test_count; i++) {
            EXPECT_NEAR(result.tests[i].value, expected.tests[i].value, 1e-3);
            EXPECT_NEAR(result.tests[i].nominal.at.h_deg, expected.tests[i].nominal.at.h_deg, 1e-6);
            EXPECT_NEAR(result.tests[i].nominal.at.v_deg, expected.tests[i].nominal.at.v_deg, 1e-6);
        }
        distribution_free(&beam);
        distribution_free(&moved);
    }
}

/* The corners' weights are whole numbers that add up to STEPS. */
static double least_in_triangle_cd(const Distribution *beam, bool is_outline_only)
{
    enum {
        STEPS = 400
    };
    double least_cd = INFINITY;
    for (int a = 0; a <= STEPS; a++) {
        for (int b = 0; a + b <= STEPS; b++) {
            int c = STEPS - a - b;
            if (!is_outline_only || a == 0 || c == 0) {
                Angles at = {
                    (a * TRIANGLE[0].h_deg + b * TRIANGLE[1].h_deg + c * TRIANGLE[2].h_deg) / STEPS,
                    (a * TRIANGLE[0].v_deg + b * TRIANGLE[1].v_deg + c * TRIANGLE[2].v_deg) /
                        STEPS};
                least_cd = fmin(least_cd, distribution_cd(beam, at));
            }
        }
    }
    return least_cd;
}

Test(judge, a_slanted_line_and_a_zone_read_their_darkest_place)
{
    add_test(TEST_LINE, 400, TRIANGLE, 3);
    add_test(TEST_ZONE, 400, TRIANGLE, 3);
    for (uint64_t seed = 1; seed <= 5; seed++) {
        Distribution beam = rough_beam((Window){-4, 4, -3, 3}, seed);
        judge_shifted(&beam, (Angles){}, TOLERANCE_IF_FAILING);
        /* Brute force may step over the darkest place, but nothing is darker than that. */
        EXPECT_NEAR(result.tests[0].value, least_in_triangle_cd(&beam, true) - 5, 5.2);
        EXPECT_NEAR(result.tests[1].value, least_in_triangle_cd(&beam, false) - 5, 5.2);
        distribution_free(&beam);
    }
}

Test(judge, the_point_tolerance_reaches_equally_far_in_every_direction)
{
    add_test(TEST_POINT, 400, (Angles[]){{0.3, -0.2}}, 1);
    rules.point_tolerance_deg = 0.25;
    Distribution beam = table_of(NULL, (Window){-1, 1, -1, 1}, 1);
    for (int turn_deg = 0; turn_deg < 360; turn_deg += 5) {
        for (size_t i = 0; i < distribution_size(&beam); i++) {
            Angles at = distribution_node_angles(&beam, i);
            beam.cd[i] = (float)(1000 + 400 * ((at.h_deg - 0.3) * cos(radians(turn_deg)) +
                                               (at.v_deg + 0.2) * sin(radians(turn_deg))));
        }
        judge_shifted(&beam, (Angles){}, TOLERANCE_EVERYWHERE);
        EXPECT_NEAR(result.tests[0].value, 1100, 1);
    }
    distribution_free(&beam);
}

/* One cell is dark, and each of its corners finds light within the tolerance. Its middle does not.
 */
Test(judge, a_dark_cell_fails_a_zone_wherever_it_lies_and_however_the_beam_is_shifted)
{
    add_test(TEST_ZONE, 150, (Angles[]){{-2, -2}, {2, -2}, {2, 2}, {-2, 2}}, 4);
    rules.point_tolerance_deg = 0.25;
    for (int cell = 0; cell < 9; cell++) {
        Angles middle = {cell % 3 - 1.5, floor(cell / 3.0) - 0.5};
        Distribution beam = table_of(NULL, (Window){-4, 4, -4, 4}, 1);
        for (size_t i = 0; i < distribution_size(&beam); i++) {
            Angles at = distribution_node_angles(&beam, i);
            beam.cd[i] = hypot(at.h_deg - middle.h_deg, at.v_deg - middle.v_deg) < 1 ? 100 : 5000;
        }
        judge_shifted(&beam, (Angles){0.7, -0.7}, TOLERANCE_IF_FAILING);
        EXPECT_NEAR(result.tests[0].value, 100, 1e-6);
        distribution_free(&beam);
    }
}
