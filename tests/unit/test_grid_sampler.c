/* Turned sources on a grid, against a look-up at each node. */
#include "tools/lab/pack/cookies/grid_sampler.h"

#include <criterion/criterion.h>

static const lid_grid grid = {.width = 203,
                              .height = 41,
                              .h_first_deg = -20,
                              .h_step_deg = 0.2,
                              .v_first_deg = -8,
                              .v_step_deg = 0.4};

/* Jagged, with cells both wider and narrower than the grid's, and edges inside it. */
static Distribution jagged_source(Geometry geometry, Orientation orientation)
{
    double h[] = {-17, -6, -5.9, -5.8, -5.5, 4, 18};
    double v[] = {-6, -1, -0.9, -0.5, 7};
    Distribution source;
    cr_assert(
        distribution_create_on(&source, (Axis){h, COUNT_OF(h)}, (Axis){v, COUNT_OF(v)}, NULL));
    source.geometry = geometry;
    source.orientation = orientation;
    for (size_t i = 0; i < distribution_size(&source); i++) {
        source.cd[i] = (float)(i * i * 7919 % 1009);
    }
    return source;
}

Test(grid_sampler, gives_each_node_its_value_for_more_turns_than_it_keeps)
{
    GridSampler *sampler = grid_sampler_create(&grid, NULL);
    FloatList memory = {0};
    const NodeBox regions[] = {{0, 0, grid.width, grid.height}, {21, 3, 170, 30}, {35, 9, 37, 10}};
    for (int turn = 0; turn < 8; turn++) {
        Orientation orientation = orientation_aimed((Angles){0.37 * turn, -0.21 * turn}, 25 * turn);
        Distribution source = jagged_source(turn % 2 ? GEOMETRY_A : GEOMETRY_B, orientation);
        for (size_t k = 0; k < COUNT_OF(regions); k++) {
            Distribution on_grid;
            cr_assert(grid_sample(sampler, &source, regions[k], &memory, &on_grid, NULL));
            cr_assert_eq(distribution_size(&on_grid), node_box_size(regions[k]));
            double most_miss_cd = 0;
            for (size_t i = 0; i < distribution_size(&on_grid); i++) {
                Angles at = grid_angles(&grid, regions[k].left + i % on_grid.h.count,
                                        regions[k].bottom + i / on_grid.h.count);
                most_miss_cd =
                    fmax(most_miss_cd, fabs(on_grid.cd[i] - distribution_cd(&source, at)));
            }
            cr_expect_lt(most_miss_cd, 1e-3, "turn %d, region %zu", turn, k);
        }
        distribution_free(&source);
    }
    free(memory.items);
    grid_sampler_destroy(sampler);
}
