/* The IIHS protocol: its demerits at the distances that it names, and where it measures. */
#include "tests/unit/support.h"
#include "tests/unit/tents.h"
#include "tools/lab/ratings/iihs.h"

static double demerits(double radius_m, double left_m, double right_m)
{
    return iihs_demerits(&(IihsApproach){.radius_m = radius_m},
                         &(IihsVisibility){.edge_m = {left_m, right_m}});
}

Test(iihs, each_edge_of_the_straight_has_9_demerits_at_its_critical_distance)
{
    cr_assert_float_eq(demerits(0, 60, 100), 0, 1e-9);
    cr_assert_float_eq(demerits(0, 40, 200), 9, 1e-9);
    cr_assert_float_eq(demerits(0, 200, 70), 9, 1e-9);
}

Test(iihs, a_curve_has_3_demerits_at_its_critical_distance_by_its_shorter_edge)
{
    cr_assert_float_eq(demerits(250, 50, 200), 3, 1e-9);
    cr_assert_float_eq(demerits(-250, 200, 70), 0, 1e-9);
    cr_assert_float_eq(demerits(-150, 200, 40), 3, 1e-9);
    cr_assert_float_eq(demerits(150, 60, 200), 0, 1e-9);
    cr_assert_float_eq(demerits(150, 200, 200), 0, 1e-9);
}

/* Of a place beside our lane's middle, which is a circle. A huge one stands for the straight. */
static double lx_beside_lane(double radius_m, double along_m, double left_m, double up_m)
{
    double turn_rad = along_m / radius_m;
    return tents_lx((radius_m - left_m) * sin(turn_rad),
                    (radius_m - left_m) * cos(turn_rad) - radius_m, up_m, 0);
}

static const double radii_m[IIHS_APPROACHES] = {1e9, 250, -250, 150, -150};

Test(iihs, visibility_ends_at_the_last_tenth_of_a_metre_with_5_lx_on_each_edge)
{
    Tents tents;
    tents_create(&tents, (Window){-90, 90, -30, 30});
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        IihsVisibility seen = iihs_visibility(&iihs_approaches[i], &tents.pair);
        const double edges_left_m[] = {i == 0 ? 4.95 : 1.65, -1.65};
        for (size_t edge = 0; edge < IIHS_EDGES; edge++) {
            double end_m = seen.edge_m[edge];
            cr_expect_geq(lx_beside_lane(radii_m[i], end_m, edges_left_m[edge], 0.25), 5);
            cr_expect_lt(lx_beside_lane(radii_m[i], end_m + 0.1, edges_left_m[edge], 0.25), 5);
        }
    }
    tents_free(&tents);
}

static double worst_glare_lx(double radius_m, int first_dm, int last_dm)
{
    double worst_lx = 0;
    for (int dm = first_dm; dm <= last_dm; dm++) {
        worst_lx = fmax(worst_lx, lx_beside_lane(radius_m, dm / 10.0, 3.3, 1.1));
    }
    return worst_lx;
}

Test(iihs, glare_is_read_in_the_oncoming_lane_from_5_to_10_m_and_beyond)
{
    Tents tents;
    tents_create(&tents, (Window){-90, 90, -30, 30});
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        IihsGlare glare;
        iihs_glare(&glare, &iihs_approaches[i], &tents.pair);
        int farthest_m = i == 0 ? 220 : 120;
        for (int along_m = 0; along_m <= IIHS_FARTHEST_GLARE_M; along_m++) {
            bool is_read = along_m >= 5 && along_m <= farthest_m;
            double lx = is_read ? lx_beside_lane(radii_m[i], along_m, 3.3, 1.1) : 0;
            EXPECT_NEAR(glare.lx[along_m], lx, 1e-5 * lx);
        }
        EXPECT_NEAR(glare.worst_close_lx, worst_glare_lx(radii_m[i], 50, 100), 1e-3);
        EXPECT_NEAR(glare.worst_far_lx, worst_glare_lx(radii_m[i], 101, 10 * farthest_m), 1e-3);
        EXPECT_NEAR(lx_beside_lane(radii_m[i], glare.worst_far_m, 3.3, 1.1), glare.worst_far_lx,
                    1e-3);
    }
    tents_free(&tents);
}
