/* liblid-plot, through lid_plot.h alone. tests/programs looks at what the pictures show. */
#include "tests/lab/lamps.h"
#include "tools/plot/lid_plot.h"

#include <stdio.h>
#include <string.h>

static lid_lab_lamp *lamp;
static lid_lab_beam *beams[2];
static lid_error error;

static void set_up(void)
{
    enter_scratch_folder();
    lamp = make_ramp_and_even(NULL);
    beams[0] = choose_beam(lamp, "source=ramp");
    beams[1] = choose_beam(lamp, "source=even");
}

static void tear_down(void)
{
    lid_lab_beam_destroy(beams[0]);
    lid_lab_beam_destroy(beams[1]);
    lid_lab_close(lamp);
    remove_scratch_folder();
}

TestSuite(plots, .init = set_up, .fini = tear_down);

static bool file_starts_with(const char *path, const char *magic)
{
    char start[8] = {};
    FILE *file = fopen(path, "rb");
    cr_assert_not_null(file, "%s", path);
    size_t size = fread(start, 1, strlen(magic), file);
    fclose(file);
    return size == strlen(magic) && memcmp(start, magic, size) == 0;
}

Test(plots, cuts_take_several_beams_and_an_isocandela_diagram_one)
{
    cr_assert(lid_plot_beams(beams, 2, "cuts.png", LID_LAB_OPTIONS("kind=cut"), &error), "%s",
              error.message);
    cr_assert(file_starts_with("cuts.png", "\x89PNG"));
    cr_assert_not(lid_plot_beams(beams, 2, "both.png", LID_LAB_OPTIONS("kind=candela"), &error));
    cr_assert_not(lid_plot_beams(beams, 0, "none.png", NULL, &error));
}

Test(plots, a_check_is_written_as_a_pdf)
{
    lid_lab_report *report = lid_lab_check(beams[0], NULL, "r112-b-high", NULL, &error);
    cr_assert(report && lid_plot_report(report, "check.pdf", NULL, &error), "%s", error.message);
    cr_assert(file_starts_with("check.pdf", "%PDF"));
    lid_lab_report_free(report);
}

Test(plots, a_report_with_no_picture_says_so)
{
    lid_lab_report *report = lid_lab_info(beams[0], &error);
    cr_assert_not(lid_plot_report(report, "info.pdf", NULL, &error));
    cr_assert_not_null(strstr(error.message, "only a check"), "%s", error.message);
    lid_lab_report_free(report);
}

Test(plots, a_path_and_the_options_can_be_looked_at_first)
{
    cr_assert(lid_plot_check_path("a.svg", &error));
    cr_assert_not(lid_plot_check_path("a.jpg", &error));
    lid_lab_option option;
    cr_assert(lid_plot_option_at("report", 0, &option));
    cr_assert_str_eq(option.name, "mount");
    cr_assert_not(lid_plot_option_at("report", 1, &option));
}
