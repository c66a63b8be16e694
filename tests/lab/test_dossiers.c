/* lid_lab_dossier. tests/programs/lab/test_report.py reads its documents. */
#include "tests/lab/lamps.h"
#include "tools/plot/lid_plot.h"

#include <string.h>

static lid_lab_lamp *lamp;
static lid_error error;

static void set_up(void)
{
    enter_scratch_folder();
    lamp = make_ramp_and_even(NULL);
    write_text_file("own.rules", "pair = each\nP | point | 5,1 | 1 |\n");
}

static void tear_down(void)
{
    lid_lab_close(lamp);
    remove_scratch_folder();
}

TestSuite(dossiers, .init = set_up, .fini = tear_down);

Test(dossiers, each_rule_set_judges_its_own_beam)
{
    lid_lab_report *report = lid_lab_dossier(
        lamp, NULL, LID_LAB_OPTIONS("rules=own.rules:even", "rules=own.rules:ramp"), &error);
    cr_assert_not_null(report, "%s", error.message);
    cr_assert(lid_lab_report_passed(report));
    cr_assert_float_eq(lid_lab_report_number(report, "checks/0/tests/0/value_cd"), EVEN_CD, 0.01);
    cr_assert_float_eq(lid_lab_report_number(report, "checks/1/tests/0/value_cd"), ramp_cd(5, 1),
                       0.01);
    cr_assert(lid_lab_report_save(report, "lamp.csv", &error), "%s", error.message);
    cr_assert_not(lid_plot_report(report, "lamp.png", NULL, &error));
    cr_assert_not_null(strstr(error.message, "must end in .pdf"));
    lid_lab_report_free(report);
}

Test(dossiers, one_needs_a_rule_set)
{
    cr_assert_null(lid_lab_dossier(lamp, NULL, NULL, &error));
    cr_assert_not_null(strstr(error.message, "--rules"));
}
