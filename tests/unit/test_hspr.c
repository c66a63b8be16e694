/* The figures are those of the GTB's worked example. */
#include "tests/unit/support.h"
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
