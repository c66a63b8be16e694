/* The demerits of the IIHS protocol, at the distances that it names. */
#include "tools/lab/ratings/iihs.h"

#include <criterion/criterion.h>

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
