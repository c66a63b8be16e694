/* What `reach`, `diff` and `check` measure on a beam, in closed form. */
#include "tests/unit/support.h"
#include "tests/unit/tents.h"
#include "tools/lab/assess/beam_diff.h"
#include "tools/lab/assess/cut_off.h"
#include "tools/lab/assess/elbow.h"
#include "tools/lab/assess/mean.h"

/* The outermost place with this level, to a millimetre. */
static double lit_aside_m(double ahead_m, double side, double level_lx)
{
    double aside_m = 0;
    while (tents_lx(ahead_m, side * aside_m, 0.25, 0) >= level_lx) {
        aside_m += 0.001;
    }
    return aside_m;
}

Test(measures, the_reach_and_the_width_end_where_the_lux_are_1_3_and_5)
{
    Tents tents;
    tents_create(&tents, (Window){-90, 90, -30, 30});
    Reach reach = reach_measure(&tents.pair);
    const double lines_right_m[] = {-5.25, 0, 1.75};
    for (int level = 0; level < REACH_LEVELS; level++) {
        double lx = 1 + 2 * level;
        for (int i = 0; i < 3; i++) {
            EXPECT_NEAR(tents_lx(reach.distance_m[level][i], lines_right_m[i], 0.25, 0), lx, 1e-4);
            EXPECT_NEAR(reach.width_m[level][i],
                        lit_aside_m(30 + 10 * i, -1, lx) + lit_aside_m(30 + 10 * i, 1, lx), 0.003);
        }
    }
    for (int i = 0; i < GLARE_DISTANCES; i++) {
        EXPECT_NEAR(reach.glare_lx[i], tents_lx(25 << i, -3.15, 1.1, 0), 1e-4);
    }
    EXPECT_NEAR(reach.worst_glare_lx, tents_lx(15, -3.15, 1.1, 0), 1e-4);
    tents_free(&tents);
}

static double spot_cd(Angles at)
{
    return 20000 * exp(-square((at.h_deg - 3) / 4) - square(at.v_deg + 1));
}

static double moved_spot_cd(Angles at)
{
    return 0.7 * spot_cd((Angles){at.h_deg - 0.83, at.v_deg + 0.37});
}

Test(measures, a_shift_between_the_nodes_is_found_whatever_the_brightness)
{
    Distribution first = table_of(spot_cd, (Window){-12, 20, -5, 3}, 0.25);
    Distribution second = table_of(moved_spot_cd, (Window){-12, 20, -5, 3}, 0.25);
    Angles shift = compare_beams(&first, &second, (lid_tolerance){0.01, 1}).shift;
    EXPECT_NEAR(shift.h_deg, 0.83, 0.004);
    EXPECT_NEAR(shift.v_deg, -0.37, 0.004);
    distribution_free(&first);
    distribution_free(&second);
}

static double ramp_cd(Angles at)
{
    return 1000 + 90 * at.h_deg + 10 * at.v_deg;
}

/* The row has a node every half degree, from H -10°. */
Test(measures, the_largest_differences_are_2_degrees_apart_and_the_worst_goes_by_the_tolerance)
{
    Distribution first = table_of(ramp_cd, (Window){-10, 10, 0, 1}, 0.5);
    Distribution second = table_of(ramp_cd, (Window){-10, 10, 0, 1}, 0.5);
    second.cd[30] += 90;
    second.cd[33] += 80;
    second.cd[25] -= 70;
    second.cd[0] += 20;
    BeamDiff comparison = compare_beams(&first, &second, (lid_tolerance){0.01, 1});
    const double places_h_deg[] = {5, 2.5, -10};
    cr_assert_eq(comparison.largest_count, COUNT_OF(places_h_deg));
    for (size_t i = 0; i < COUNT_OF(places_h_deg); i++) {
        EXPECT_NEAR(comparison.largest[i].at.h_deg, places_h_deg[i], 1e-9);
    }
    EXPECT_NEAR(comparison.worst.second_cd, 120, 1e-3);
    EXPECT_NEAR(comparison.worst_share, 20 / (0.01 * 100 + 1), 1e-3);
    distribution_free(&first);
    distribution_free(&second);
}

Test(measures, the_mean_of_two_scans_has_the_nodes_of_both_where_both_were_measured)
{
    Distribution wide = table_of(ramp_cd, (Window){-10, 10, -6, 6}, 2);
    Distribution narrow = table_of(spot_cd, (Window){-3, 7, -5, 1}, 2);
    Distribution mean = {};
    MUST(distribution_mean(&mean, &wide, &narrow, &error));
    cr_expect_eq(window_sides_apart(distribution_own_window(&mean), (Window){-3, 7, -5, 1}), 0);
    cr_expect(mean.h.count == 11 && mean.v.count == 7);
    Angles at = {3, -1};
    EXPECT_NEAR(distribution_cd(&mean, at), (ramp_cd(at) + spot_cd(at)) / 2, 0.01);
    distribution_free(&wide);
    distribution_free(&narrow);
    distribution_free(&mean);
}

typedef struct Edge {
    double v_deg, decades, width_deg;
} Edge;

/* log I falls by a tanh at each edge, so its inflections and its slopes are known. */
static CutOff cut_off_of(Edge first, Edge second, double step_deg)
{
    Distribution beam = table_of(NULL, (Window){-1, 1, -4, 4}, step_deg);
    for (size_t i = 0; i < distribution_size(&beam); i++) {
        double v_deg = distribution_node_angles(&beam, i).v_deg;
        double fall = first.decades * tanh((v_deg - first.v_deg) / first.width_deg) +
                      second.decades * tanh((v_deg - second.v_deg) / second.width_deg);
        beam.cd[i] = (float)pow(10, 3 - fall / 2);
    }
    CutOff cut_off = cut_off_find(&beam, beam.v, 0, 0);
    distribution_free(&beam);
    return cut_off;
}

static const Edge NO_EDGE = {0, 0, 1};

Test(measures, a_cut_off_between_two_rows_is_placed_at_its_inflection)
{
    for (int i = 0; i < 10; i++) {
        Edge edge = {-0.6 + 0.01 * i, 2, 0.4};
        CutOff fine = cut_off_of(edge, NO_EDGE, 0.1);
        EXPECT_NEAR(fine.v_deg, edge.v_deg, 0.002);
        double above_deg = edge.v_deg + 0.6;
        EXPECT_NEAR(fine.sharpness, tanh((0.1 - above_deg) / 0.4) + tanh(above_deg / 0.4), 1e-5);
        cr_expect(fine.doubt == CUT_OFF_CERTAIN && cut_off_is_fine(fine));
        CutOff coarse = cut_off_of(edge, NO_EDGE, 0.125);
        EXPECT_NEAR(coarse.v_deg, edge.v_deg, 0.004);
        cr_expect_not(cut_off_is_fine(coarse));
    }
}

/* A fall of one decade has a G of 0.245 here. */
Test(measures, a_second_edge_is_a_rival_if_nearly_as_steep_or_lower_and_sharp_enough)
{
    const struct {
        double v_deg, decades;
        bool is_rival;
    } cases[] = {
        {1.55, 0.82, true}, {1.55, 0.78, false}, {-1.55, 0.55, true}, {-1.55, 0.51, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CutOff cut_off =
            cut_off_of((Edge){0.05, 1, 0.2}, (Edge){cases[i].v_deg, cases[i].decades, 0.2}, 0.1);
        EXPECT_NEAR(cut_off.v_deg, 0.05, 0.002);
        cr_expect_eq(cut_off.doubt, cases[i].is_rival ? CUT_OFF_HAS_RIVAL : CUT_OFF_CERTAIN);
        EXPECT_NEAR(cut_off.rival_v_deg, cases[i].is_rival ? cases[i].v_deg : 0, 0.002);
    }
}

static double edge_cd(double above_edge_deg)
{
    return pow(10, 3 - tanh(above_edge_deg / 0.3));
}

/* Each row is too bright or too dark by turns, which averaging sideways cannot take away. The edge
 * is three decades deep, so the light itself falls most steeply well below the inflection. */
static double striped_cd(Angles at)
{
    return pow(10, 3 - 1.5 * tanh((at.v_deg + 0.63) / 0.5)) *
           (lround(at.v_deg / 0.1) % 2 ? 1.3 : 1 / 1.3);
}

Test(measures, a_noisy_cut_off_is_doubted_and_still_placed_at_its_inflection)
{
    Distribution beam = table_of(striped_cd, (Window){-1, 1, -4, 4}, 0.1);
    CutOff cut_off = cut_off_find(&beam, beam.v, 0, 0);
    cr_expect_eq(cut_off.doubt, CUT_OFF_NOISY);
    EXPECT_NEAR(cut_off.v_deg, -0.63, 0.02);
    distribution_free(&beam);
}

static bool finds_elbow(double elbow_deg, double rise_deg, double side, double *h_deg)
{
    Distribution beam = table_of(NULL, (Window){-7, 7, -2, 2}, 0.2);
    for (size_t i = 0; i < distribution_size(&beam); i++) {
        Angles at = distribution_node_angles(&beam, i);
        double share = CLAMP(side * (at.h_deg - elbow_deg) / 2, 0, 1);
        beam.cd[i] = (float)edge_cd(at.v_deg + 0.57 - rise_deg * share);
    }
    bool is_found = elbow_find(&beam, side, h_deg);
    distribution_free(&beam);
    return is_found;
}

Test(measures, an_elbow_is_where_a_rise_of_a_fifth_of_a_degree_or_more_starts)
{
    double h_deg = 0;
    cr_expect(finds_elbow(1.3, 0.6, 1, &h_deg));
    EXPECT_NEAR(h_deg, 1.3, 0.03);
    cr_expect(finds_elbow(0.5, 0.23, -1, &h_deg));
    EXPECT_NEAR(h_deg, 0.5, 0.07);
    cr_expect_not(finds_elbow(0.5, 0.17, 1, &h_deg));
}

Test(measures, an_elbow_beyond_the_search_is_not_placed_at_its_end)
{
    double h_deg = 0;
    cr_expect_not(finds_elbow(4.5, 1, 1, &h_deg));
}

/* A fall of one decade has a G of 0.245 here, so these have 0.054 and 0.047. */
Test(measures, a_fall_too_gentle_for_an_edge_has_no_rival)
{
    for (int is_edge = 0; is_edge < 2; is_edge++) {
        double decades = is_edge ? 0.22 : 0.19;
        CutOff cut_off =
            cut_off_of((Edge){0.05, decades, 0.2}, (Edge){1.55, 0.9 * decades, 0.2}, 0.1);
        cr_expect_eq(cut_off.doubt, is_edge ? CUT_OFF_HAS_RIVAL : CUT_OFF_CERTAIN);
    }
}

static double narrow_spot_cd(Angles at)
{
    return 9000 * fmax(1 - hypot(at.h_deg - 3, at.v_deg + 2), 0);
}

static double far_spot_cd(Angles at)
{
    return narrow_spot_cd((Angles){at.h_deg + 7, at.v_deg - 3});
}

Test(measures, a_shift_is_found_between_beams_that_do_not_overlap)
{
    Distribution first = table_of(narrow_spot_cd, (Window){-12, 12, -5, 5}, 0.5);
    Distribution second = table_of(far_spot_cd, (Window){-12, 12, -5, 5}, 0.5);
    Angles shift = compare_beams(&first, &second, (lid_tolerance){0.01, 1}).shift;
    EXPECT_NEAR(shift.h_deg, -7, 0.004);
    EXPECT_NEAR(shift.v_deg, 3, 0.004);
    distribution_free(&first);
    distribution_free(&second);
}
