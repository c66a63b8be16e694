/* Adrian's model, against values that were worked out from its formulas. */
#include "simulation/visibility.h"
#include "tests/unit/support.h"

#include <math.h>

Test(visibility, the_threshold_for_10_minutes_of_arc_has_the_worked_values)
{
    /* A long look leaves only the factor for age. */
    Observer observer = {.age_years = 23, .glance_s = 2};
    double age_factor = 16.0 / 2160 + 0.99;
    EXPECT_NEAR(visibility_level((Stimulus){1.0499, 1, 0, 10}, observer) * age_factor, 1, 0.002);
    EXPECT_NEAR(visibility_level((Stimulus){0.1143, 0.1, 0, 10}, observer) * age_factor, 1, 0.004);
    EXPECT_NEAR(visibility_level((Stimulus){0.1499, 0.1, 0.9, 10}, observer) * age_factor, 1,
                0.002);
}

Test(visibility, a_silhouette_has_a_finite_level_above_that_of_a_bright_target)
{
    Observer observer = {.age_years = 40, .glance_s = 0.2};
    for (int decibels = -60; decibels <= 30; decibels++) {
        double road_cd_m2 = pow(10, decibels / 10.0);
        for (int size_arcmin = 1; size_arcmin < 1000; size_arcmin *= 2) {
            double dark = visibility_level((Stimulus){0, road_cd_m2, 0, size_arcmin}, observer);
            double bright =
                visibility_level((Stimulus){2 * road_cd_m2, road_cd_m2, 0, size_arcmin}, observer);
            cr_expect(dark > bright && dark < 10 * bright, "%g cd/m², %d'", road_cd_m2,
                      size_arcmin);
        }
    }
}
