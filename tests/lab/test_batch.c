/* Many samples, through lid_lab.h and lid_plot.h alone. */
#include "tests/lab/lamps.h"
#include "tools/plot/lid_plot.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static lid_error error;
static char last_warning[1024];

static void hear(void *context, const char *message)
{
    (void)context;
    snprintf(last_warning, sizeof last_warning, "%s", message);
}

static void write_even_sample(const char *path, int cd)
{
    char text[100];
    snprintf(text, sizeof text, "V\\H,-5,5\n-2,%d,%d\n2,%d,%d\n", cd, cd, cd, cd);
    write_text_file(path, text);
}

static void set_up(void)
{
    enter_scratch_folder();
    write_even_sample("a.csv", 90);
    write_even_sample("b.csv", 120);
    write_even_sample("c.csv", 150);
    write_text_file("own.rules", "production-allowance = 20 %\nHV | point | 0,0 | 100 |\n");
}

TestSuite(batch, .init = set_up, .fini = remove_scratch_folder);

Test(batch, three_samples_give_their_mean_spread_and_cpk)
{
    const char *paths[] = {"a.csv", "b.csv", "c.csv"};
    lid_lab_report *report = lid_lab_batch(paths, 3, "own.rules", NULL, NULL, &error);
    cr_assert_not_null(report, "%s", error.message);
    cr_assert_not(lid_lab_report_passed(report));
    cr_assert_eq(lid_lab_report_number(report, "passed"), 2);
    cr_assert_float_eq(lid_lab_report_number(report, "tests/0/mean"), 120, 1e-6);
    cr_assert_float_eq(lid_lab_report_number(report, "tests/0/sd"), 30, 1e-6);
    cr_assert_float_eq(lid_lab_report_number(report, "tests/0/cpk"), 20.0 / 90, 1e-6);
    cr_assert(lid_plot_report(report, "run.pdf", NULL, &error), "%s", error.message);
    cr_assert_not(lid_lab_report_save(report, "b.csv", &error));
    lid_lab_report_free(report);
}

Test(batch, an_unreadable_sample_is_told_and_keeps_the_batch_from_passing)
{
    const char *paths[] = {"a.csv", "missing.csv"};
    lid_lab_listener listener = {.warn = hear};
    lid_lab_report *report =
        lid_lab_batch(paths, 2, "own.rules", LID_LAB_OPTIONS("production"), &listener, &error);
    cr_assert_not_null(report, "%s", error.message);
    cr_assert_eq(lid_lab_report_number(report, "passed"), 1);
    cr_assert_eq(lid_lab_report_number(report, "unreadable"), 1);
    cr_assert_not(lid_lab_report_passed(report));
    cr_assert_not_null(strstr(last_warning, "missing.csv"));
    lid_lab_report_free(report);
}

Test(batch, no_sample_or_an_unknown_option_is_an_error)
{
    const char *paths[] = {"a.csv"};
    cr_assert_null(lid_lab_batch(paths, 0, "own.rules", NULL, NULL, &error));
    cr_assert_not_null(strstr(error.message, "needs a sample"));
    cr_assert_null(lid_lab_batch(paths, 1, "own.rules", LID_LAB_OPTIONS("flop-h"), NULL, &error));
    cr_assert_not_null(strstr(error.message, "unknown option --flop-h"));
}
