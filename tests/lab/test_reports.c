/* The commands that give a report, through lid_lab.h alone. */
#include "tests/lab/lamps.h"

#include <locale.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

static lid_lab_lamp *lamp;
static lid_lab_beam *ramp, *even;
static lid_lab_report *report;
static lid_error error;

/* Keeps the report for `number`, and frees the one before. */
static void take(lid_lab_report *next)
{
    cr_assert_not_null(next, "%s", error.message);
    lid_lab_report_free(report);
    report = next;
}

static double number(const char *path)
{
    return lid_lab_report_number(report, path);
}

static void set_up(void)
{
    enter_scratch_folder();
    lamp = make_ramp_and_even(NULL);
    ramp = choose_beam(lamp, "source=ramp");
    even = choose_beam(lamp, "source=even");
}

static void tear_down(void)
{
    lid_lab_report_free(report);
    lid_lab_beam_destroy(ramp);
    lid_lab_beam_destroy(even);
    lid_lab_close(lamp);
    remove_scratch_folder();
}

TestSuite(reports, .init = set_up, .fini = tear_down);

Test(reports, info_gives_the_peak_and_the_flux)
{
    take(lid_lab_info(ramp, &error));
    cr_assert_float_eq(number("peak_cd"), ramp_cd(40, 20), 1e-3);
    cr_assert_eq(number("h_range/0"), -40);
    cr_assert(isnan(number("h_range/2")) && isnan(number("name")) && isnan(number("no/such")));
    take(lid_lab_info(even, &error));
    double solid_angle_sr = (80 * M_PI / 180) * 2 * sin(20 * M_PI / 180);
    cr_assert_float_eq(number("flux_lm"), EVEN_CD * solid_angle_sr, 0.1);
    cr_assert_not_null(strstr(lid_lab_report_json(report), "\"flux_lm\":"));
    cr_assert_not_null(strstr(lid_lab_report_text(report), "600 cd"));
}

Test(reports, a_rating_takes_the_chosen_beam_in_the_role_that_it_is_given)
{
    cr_assert_null(lid_lab_rate(even, NULL, "hspr", NULL, NULL));
    take(lid_lab_rate(even, NULL, "hspr", LID_LAB_OPTIONS("as=high", "mount=0.65,0"), &error));
    cr_assert_float_eq(number("high/values/A"), sqrt(2 * EVEN_CD / 3), 0.51);
}

Test(reports, a_lamp_that_fails_its_check_is_no_error)
{
    write_text_file("own.rules", "pair = each\nSpot | point | 2,-1 | 900 |\n");
    take(lid_lab_check(ramp, NULL, "own.rules", NULL, &error));
    cr_assert(lid_lab_report_passed(report));
    cr_assert_float_eq(number("tests/0/value_cd"), ramp_cd(2, -1), 1e-3);
    take(lid_lab_check(ramp, NULL, "own.rules", LID_LAB_OPTIONS("left-hand"), &error));
    cr_assert_float_eq(number("tests/0/value_cd"), ramp_cd(-2, -1), 1e-3);
    take(lid_lab_check(ramp, even, "own.rules", NULL, &error));
    cr_assert_not(lid_lab_report_passed(report));
    cr_assert_null(lid_lab_check(ramp, NULL, "no-such-set", NULL, NULL));
}

Test(reports, every_built_in_rule_set_fails_a_plain_ramp)
{
    size_t count = 0;
    for (const char *name; (name = lid_lab_rule_set_name(count)); count++) {
        cr_assert_not_null(strstr(lid_lab_rule_set_text(name), "title = "));
        bool has_sides = strstr(name, "indicator") || strstr(name, "position");
        take(lid_lab_check(ramp, NULL, name, has_sides ? LID_LAB_OPTIONS("side=left") : NULL,
                           &error));
        cr_assert_not(lid_lab_report_passed(report), "%s", name);
    }
    cr_assert_geq(count, 8);
    cr_assert_null(lid_lab_rule_set_text("no-such-set"));
}

/* Both lamps are in one place, at the height where reach is taken, so E = I / x². */
Test(reports, reach_follows_the_inverse_square_law)
{
    lid_lab_options mount = LID_LAB_OPTIONS("mount=0.25,0");
    take(lid_lab_reach(even, NULL, mount, &error));
    cr_assert_eq(number("reach/0/lx"), 1);
    cr_assert_float_eq(number("reach/0/lane_m"), sqrt(2 * EVEN_CD), 0.1);
    take(lid_lab_reach(even, ramp, mount, &error));
    cr_assert_float_eq(number("reach/0/lane_m"), sqrt(EVEN_CD + ramp_cd(0, 0)), 0.1);
}

/* The limit lies one standard deviation below the even source's light. */
Test(reports, vary_passes_the_share_that_the_normal_distribution_gives)
{
    FILE *rules = fopen("one.rules", "w");
    cr_assert_not_null(rules);
    fprintf(rules, "P | point | 0,0 | %g |\n", 0.9 * EVEN_CD);
    fclose(rules);
    take(lid_lab_vary(even, "one.rules", LID_LAB_OPTIONS("flux-sd=0.1", "runs=4000"), &error));
    cr_assert(lid_lab_report_passed(report));
    cr_assert_float_eq(number("pass_share"), 0.8413, 0.02);
    cr_assert_null(lid_lab_vary(even, "one.rules", LID_LAB_OPTIONS("flux-sd=10"), &error));
}

Test(reports, compare_gives_each_beam_its_own_reach)
{
    lid_lab_beam *beams[] = {even, ramp};
    take(lid_lab_compare(beams, 2, LID_LAB_OPTIONS("mount=0.25,0", "as=low"), &error));
    cr_assert_float_eq(number("lamps/0/reach/reach/0/lane_m"), sqrt(2 * EVEN_CD), 0.1);
    cr_assert_float_eq(number("lamps/1/reach/reach/0/lane_m"), sqrt(2 * ramp_cd(0, 0)), 0.1);
    cr_assert_null(lid_lab_compare(beams, 1, NULL, &error));
}

Test(reports, diff_heeds_its_tolerance)
{
    lid_lab_beam *dimmed = lid_lab_beam_from_weights(lamp, (float[]){0.9f, 0}, 2, NULL);
    take(lid_lab_diff(ramp, dimmed, NULL, &error));
    cr_assert_not(lid_lab_report_passed(report));
    cr_assert_float_eq(number("flux_lm/1") / number("flux_lm/0"), 0.9, 1e-5);
    take(lid_lab_diff(ramp, dimmed, LID_LAB_OPTIONS("tolerance=11"), &error));
    cr_assert(lid_lab_report_passed(report));
    lid_lab_beam_destroy(dimmed);
}

Test(reports, an_export_reads_back)
{
    const char *paths[] = {"ramp.ies", "ramp.csv", "lamp.h5"};
    lid_lab_beam *whole = choose_beam(lamp, NULL);
    for (size_t i = 0; i < 3; i++) {
        take(lid_lab_export(whole, paths[i], NULL, &error));
        lid_lab_lamp *read = lid_lab_open(paths[i], NULL, NULL, NULL);
        cr_assert_float_eq(lamp_cd(read, NULL, 12, -5), ramp_cd(12, -5) + EVEN_CD, 1e-2);
        lid_lab_close(read);
    }
    lid_lab_beam_destroy(whole);
    cr_assert_null(lid_lab_export(ramp, "ramp.unknown", NULL, NULL));
}

Test(reports, solve_finds_the_weights_of_its_target)
{
    lid_lab_beam *target = lid_lab_beam_from_weights(lamp, (float[]){0.3f, 0.7f}, 2, NULL);
    take(lid_lab_solve(ramp, target, &error));
    cr_assert_float_eq(lid_lab_beam_weights(ramp)[0], 0.3, 0.02);
    cr_assert_float_eq(lid_lab_beam_weights(ramp)[1], 0.7, 0.02);
    cr_assert_lt(number("error"), 0.01);
    lid_lab_beam_destroy(target);
}

Test(reports, solve_rules_dims_a_beam_that_is_too_bright)
{
    double before_cd = 0;
    cr_assert(lid_lab_probe(ramp, &(double){0}, &(double){0}, 1, &before_cd, NULL));
    FILE *rules = fopen("dim.rules", "w");
    cr_assert_not_null(rules);
    fprintf(rules, "HV | point | 0,0 | | %f\n", before_cd);
    fclose(rules);

    lid_lab_beam *solved = NULL;
    take(lid_lab_solve_rules(ramp, "dim.rules", LID_LAB_OPTIONS("margin=0.5"), &solved, &error));
    double after_cd = 0;
    cr_assert(lid_lab_probe(solved, &(double){0}, &(double){0}, 1, &after_cd, NULL));
    cr_assert_float_eq(after_cd / before_cd, 0.499, 0.001);
    lid_lab_beam_destroy(solved);

    cr_assert_null(lid_lab_solve_rules(ramp, "missing.rules", NULL, &solved, NULL));
    cr_assert_null(solved);
}

/* One source fades out from H -1 to 1, and the other fades in. */
static lid_lab_lamp *make_two_halves(void)
{
    const double h_deg[] = {-9, -1, 1, 9}, v_deg[] = {-1, 1};
    const float cd[2][2][4] = {{{900, 900, 0, 0}, {900, 900, 0, 0}},
                               {{0, 0, 900, 900}, {0, 0, 900, 900}}};
    lid_lab_arrays arrays = {h_deg, v_deg, 4, 2, 2, (const float *)cd};
    return lid_lab_from_arrays(&arrays, NULL, NULL, NULL);
}

Test(reports, a_picture_that_is_white_on_the_right_takes_the_right_source)
{
    const unsigned char shades[] = {0, 0, 0, 0, 255, 255, 255, 255, 0, 0, 0, 0, 255, 255, 255, 255,
                                    0, 0, 0, 0, 255, 255, 255, 255, 0, 0, 0, 0, 255, 255, 255, 255};
    png_image image = {.version = PNG_IMAGE_VERSION, .width = 8, .height = 4};
    cr_assert(png_image_write_to_file(&image, "right.png", 0, shades, 0, NULL));
    lid_lab_lamp *halves = make_two_halves();
    lid_lab_beam *beam = choose_beam(halves, NULL);
    lid_lab_options wall = LID_LAB_OPTIONS("on=wall", "width=3.4", "mount=0.65,0");
    take(lid_lab_solve_picture(beam, "right.png", wall, &error));
    cr_assert_lt(lid_lab_beam_weights(beam)[0], 0.05);
    cr_assert_gt(lid_lab_beam_weights(beam)[1], 0.3);
    lid_lab_beam_destroy(beam);
    lid_lab_close(halves);
}

/* `make test-lab` builds the locale, and names its folder in LID_LOCALES. LOCPATH is set only for
 * a moment, because glibc's newlocale leaks memory while it is set. */
static void set_up_with_decimal_commas(void)
{
    const char *folder = getenv("LID_LOCALES");
    setenv("LOCPATH", folder ? folder : "", 1);
    cr_assert_not_null(setlocale(LC_ALL, "de_DE"), "there is no locale de_DE; run make test-lab");
    unsetenv("LOCPATH");
    set_up();
}

TestSuite(commas, .init = set_up_with_decimal_commas, .fini = tear_down);

Test(commas, the_locale_changes_nothing_and_is_left_as_it_was)
{
    lid_lab_lamp *scaled = make_ramp_and_even(LID_LAB_OPTIONS("scale=0.0625"));
    lid_lab_beam *beam = choose_beam(scaled, "source=even");
    const char *paths[] = {"even.ies", "even.csv", "even.ldt"};
    for (size_t i = 0; i < 3; i++) {
        take(lid_lab_export(beam, paths[i], NULL, &error));
        lid_lab_lamp *read = lid_lab_open(paths[i], NULL, NULL, NULL);
        cr_assert_float_eq(lamp_cd(read, NULL, 0, 0), 37.5, 1e-3, "%s", paths[i]);
        lid_lab_close(read);
    }
    write_text_file("own.rules", "Spot | point | 2.5,-1.5 | 37.25 | 37.75\n");
    take(lid_lab_check(beam, NULL, "own.rules", NULL, &error));
    cr_assert(lid_lab_report_passed(report));
    cr_assert_not_null(strstr(lid_lab_report_json(report), "\"value_cd\": 37.5"));
    cr_assert_not_null(strstr(lid_lab_report_text(report), "37.5"));
    cr_assert_str_eq(localeconv()->decimal_point, ",");
    lid_lab_beam_destroy(beam);
    lid_lab_close(scaled);
}

Test(reports, only_an_fmu_and_the_page_take_a_pair)
{
    take(lid_lab_export_pair(ramp, even, "pair.html",
                             LID_LAB_OPTIONS("for=web", "rules=r112-b-high"), &error));
    cr_assert_eq(number("sources"), 4);
    take(lid_lab_export_pair(ramp, even, "pair.fmu", NULL, &error));
    cr_assert_not_null(strstr(lid_lab_report_json(report), "\"linux\": true"));
    cr_assert_null(lid_lab_export_pair(ramp, even, "pair.ies", NULL, &error));
    cr_assert_not_null(strstr(error.message, "only an FMU"));
}
