/* The bound on a beam's error, which spares a lamp its audit. */
#include "tools/lab/pack/cookies/cookie_fit.h"

#include <criterion/criterion.h>

Test(error_bound, counts_noise_that_no_patch_holds)
{
    const lid_grid grid = {.width = 128, .height = 64, .h_step_deg = 0.1, .v_step_deg = 0.1};
    const float noise_cd = 0.03f;
    Distribution source;
    cr_assert(distribution_create_on_grid(&source, &grid, NULL));
    for (size_t i = 0; i < distribution_size(&source); i++) {
        source.cd[i] = (i + i / grid.width) % 2 ? 1 + noise_cd : 1 - noise_cd;
    }
    FitSettings settings = {.grid = grid,
                            .sampler = grid_sampler_create(&grid, NULL),
                            .tolerance = {0.01, 0.1},
                            .beam_tolerance = {0.01, 2},
                            .share_of_beam_cd = 0.001,
                            .format = LID_TEXEL_HALF,
                            .lossy = true};
    Fitter fitter = {0};
    Cookie cookie;
    cr_assert(cookie_fit(&cookie, &source, &settings, &fitter, NULL));
    for (size_t i = 0; i < cookie.patches.count; i++) {
        cr_assert_gt(cookie.patches.items[i].level, 0);
    }
    /* The cookie is a flat 1 cd, and 1 % of that is within the relative tolerance. */
    cr_expect_float_eq(2 * error_bound_worst_share(&fitter.bound), noise_cd - 0.01, 0.002);
    cookie_free(&cookie);
    fitter_free(&fitter);
    grid_sampler_destroy(settings.sampler);
    distribution_free(&source);
}
