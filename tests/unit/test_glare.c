#include "simulation/glare.h"
#include "tests/unit/support.h"
#include "tools/lidview/run.h"

static const Eye usual_eye = {.age_years = 40, .pigmentation = 0.5, .adaptation_cd_m2 = 1};

static Dazzle dazzle_of_one_lux(double off_deg)
{
    Dazzle dazzle = {0};
    dazzle_add(&dazzle, usual_eye, 1, off_deg);
    return dazzle;
}

Test(glare, the_veil_has_the_values_of_cie_146)
{
    cr_expect_float_eq(dazzle_of_one_lux(1).veil_cd_m2, 15.90, 0.01);
    cr_expect_float_eq(dazzle_of_one_lux(3).veil_cd_m2, 1.040, 0.001);
    cr_expect_float_eq(dazzle_of_one_lux(10).veil_cd_m2, 0.0755, 0.0001);
}

Test(glare, one_lux_from_3_degrees_has_a_de_boer_rating_of_3_585)
{
    cr_expect_float_eq(dazzle_de_boer(dazzle_of_one_lux(3)), 3.585, 0.001);
}

Test(glare, the_veil_holds_its_value_below_a_tenth_of_a_degree_and_ends_at_100)
{
    double ageing = 1 + pow(40 / 62.5, 4);
    EXPECT_NEAR(dazzle_of_one_lux(0).veil_cd_m2, 1e4 + 500.5 * ageing + 0.00125, 1e-6);
    EXPECT_NEAR(dazzle_of_one_lux(100).veil_cd_m2, 1e-5 + 1e-3 * ageing + 0.00125, 1e-12);
    EXPECT_NEAR(dazzle_of_one_lux(100.1).veil_cd_m2, 0, 0);
}

Test(glare, the_de_boer_rating_stays_on_its_scale_from_1_to_9)
{
    EXPECT_NEAR(dazzle_de_boer((Dazzle){.discomfort = 1e9}), 1, 0);
    EXPECT_NEAR(dazzle_de_boer((Dazzle){.discomfort = 1e-9}), 9, 0);
    EXPECT_NEAR(dazzle_de_boer((Dazzle){}), 9, 0);
}

Test(glare, the_limits_are_those_of_fmvss_108_at_both_ends_of_each_band)
{
    const double from_m[] = {15, 30, 60, 120, 220};
    const double oncoming_lx[] = {3.1, 1.8, 0.6, 0.3};
    const double preceding_lx[] = {18.9, 18.9, 4};
    for (size_t i = 0; i < COUNT_OF(oncoming_lx); i++) {
        EXPECT_NEAR(glare_limit_lx(from_m[i], true), oncoming_lx[i], 0);
        EXPECT_NEAR(glare_limit_lx(from_m[i + 1] - 0.01, true), oncoming_lx[i], 0);
    }
    for (size_t i = 0; i < COUNT_OF(preceding_lx); i++) {
        EXPECT_NEAR(glare_limit_lx(from_m[i], false), preceding_lx[i], 0);
        EXPECT_NEAR(glare_limit_lx(from_m[i + 1] - 0.01, false), preceding_lx[i], 0);
    }
    cr_expect(isnan(glare_limit_lx(14.99, true)) && isnan(glare_limit_lx(220.01, true)));
    cr_expect(isnan(glare_limit_lx(120, false)));
}

typedef struct Energy {
    double sum, peak;
} Energy;

static Energy energy_of(const Target *target)
{
    float *pixels = target_read_floats(target);
    Energy energy = {0};
    for (size_t i = 0; pixels && i < (size_t)target->width * (size_t)target->height; i++) {
        double cd_m2 = luminance_of(pixels[4 * i], pixels[4 * i + 1], pixels[4 * i + 2]);
        energy = (Energy){energy.sum + cd_m2, fmax(energy.peak, cd_m2)};
    }
    free(pixels);
    return energy;
}

static void expect_energy_kept(char *glare)
{
    char *words[] = {"lidview",   "samples/low_beam.csv",
                     "--size",    "715x390",
                     "--traffic", "oncoming",
                     "--start",   "4.2",
                     "--glare",   glare};
    Settings settings;
    Context context = {0};
    Viewer viewer;
    bool drew = false;
    MUST(settings_parse(&settings, COUNT_OF(words), words, &error));
    MUST(context_open_hidden(&context, &error));
    MUST(viewer_open(&viewer, &settings, &error));
    MUST(viewer_update(&viewer, &drew, &error));
    Energy before = energy_of(renderer_light(viewer.renderer));
    Energy after = energy_of(renderer_shown(viewer.renderer));
    /* Spencer's 10 / angle² puts 3.7 % between the picture's nearest edge, at 13°, and 90°. */
    double kept = after.sum / before.sum;
    cr_expect(kept > 0.963 && kept < 1.005, "%s: %g", glare, kept);
    cr_expect_lt(after.peak, 0.98 * before.peak, "%s spreads no light", glare);
    viewer_close(&viewer);
    context_close(&context);
    settings_free(&settings);
}

Test(glare, every_filter_spreads_the_light_and_keeps_its_energy)
{
    expect_energy_kept("eye");
    expect_energy_kept("camera");
    expect_energy_kept("grating");
}
