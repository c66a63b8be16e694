/* What a search may conclude of a whole window, against the readings in it. */
#include "base/maths.h"
#include "photometry/bounds.h"

#include <criterion/criterion.h>

static Distribution table;

/* Jagged, so that a bound that looks at the wrong nodes is soon broken. */
static void make_table(void)
{
    cr_assert(distribution_create(&table, 161, 121, NULL));
    axis_fill_evenly(table.h, -80, 1);
    axis_fill_evenly(table.v, -60, 1);
    for (size_t i = 0; i < distribution_size(&table); i++) {
        table.cd[i] = (float)(i * i * 7919 % 1009);
    }
}

static void free_table(void)
{
    distribution_free(&table);
}

TestSuite(bounds, .init = make_table, .fini = free_table);

static void expect_promises_kept(Window window)
{
    Bounds bounds = distribution_bounds(&table, window);
    bool is_covered = distribution_covers_window(&table, window);
    for (int y = 0; y <= 8; y++) {
        for (int x = 0; x <= 8; x++) {
            Angles at = {mix(window.left_deg, window.right_deg, x / 8.0),
                         mix(window.bottom_deg, window.top_deg, y / 8.0)};
            double cd = distribution_cd(&table, at);
            bool is_inside = cd >= bounds.low_cd - 1e-6 && cd <= bounds.high_cd + 1e-6;
            cr_assert(distribution_covers(&table, at) ? is_inside : !is_covered, "at %g, %g",
                      at.h_deg, at.v_deg);
        }
    }
}

Test(bounds, hold_every_reading_however_the_table_is_turned)
{
    const Orientation turns[] = {orientation_level(), orientation_aimed((Angles){20, 35}, 0),
                                 orientation_aimed((Angles){-5, 3}, 40), orientation_nadir()};
    for (size_t i = 0; i < 2 * COUNT_OF(turns); i++) {
        table.geometry = i % 2 ? GEOMETRY_B : GEOMETRY_A;
        table.orientation = turns[i / 2];
        for (int k = 0; k < 300; k++) {
            Window middle = window_at((Angles){k * 37 % 170 - 85.3, k * 23 % 130 - 65.2});
            expect_promises_kept(window_widened(middle, k % 7 * 1.9, k % 3 * 0.4));
        }
    }
}

Test(bounds, are_those_of_the_line_itself_between_two_rows)
{
    for (size_t i = 0; i < distribution_size(&table); i++) {
        Angles node = distribution_node_angles(&table, i);
        table.cd[i] = (float)(9000 + node.h_deg + 100 * node.v_deg);
    }
    Bounds bounds = distribution_bounds(&table, (Window){2.5, 4.5, 0.25, 0.25});
    cr_assert_float_eq(bounds.low_cd, 9027, 1e-9);
    cr_assert_float_eq(bounds.high_cd, 9030, 1e-9);
}
