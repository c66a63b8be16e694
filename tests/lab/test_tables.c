/* Reports as files of tables, and changes to single sources, through lid_lab.h alone. */
#include "tests/lab/lamps.h"

#include <stdio.h>
#include <string.h>

static lid_lab_lamp *lamp;
static lid_lab_beam *beam;
static lid_error error;

static void set_up(void)
{
    enter_scratch_folder();
    lamp = make_ramp_and_even(NULL);
    beam = choose_beam(lamp, "mode=all");
}

static void tear_down(void)
{
    lid_lab_beam_destroy(beam);
    lid_lab_close(lamp);
    remove_scratch_folder();
}

TestSuite(tables, .init = set_up, .fini = tear_down);

static void assert_file_starts_with(const char *path, const char *start)
{
    char found[200] = "";
    FILE *file = fopen(path, "rb");
    cr_assert_not_null(file);
    cr_assert_eq(fread(found, 1, strlen(start), file), strlen(start));
    fclose(file);
    cr_assert_str_eq(found, start);
}

Test(tables, changes_add_up_in_their_order_and_the_label_tells_of_them)
{
    cr_assert(lid_lab_beam_change_sources(beam, LID_LAB_OPTIONS("set=*=0.5", "off=r*"), &error));
    cr_assert_float_eq(beam_cd(beam, 3, 2), 0.5 * EVEN_CD, 1e-3);
    cr_assert_str_eq(lid_lab_beam_label(beam), "mode all with ramp off and even at 0.5");
    cr_assert(lid_lab_beam_change_sources(beam, LID_LAB_OPTIONS("set=ramp=1"), &error));
    cr_assert_float_eq(beam_cd(beam, 3, 2), 0.5 * EVEN_CD + ramp_cd(3, 2), 1e-2);
    cr_assert_str_eq(lid_lab_beam_label(beam), "mode all with 2 sources set");
}

Test(tables, a_beam_that_has_answered_heeds_a_new_dimming_curve)
{
    cr_assert(lid_lab_beam_change_sources(beam, LID_LAB_OPTIONS("set=*=0.5", "off=ramp"), &error));
    cr_assert_float_eq(beam_cd(beam, 3, 2), 0.5 * EVEN_CD, 1e-3);
    cr_assert(lid_lab_beam_set_dimming(beam, LID_LAB_OPTIONS("dimming=2"), &error));
    cr_assert_float_eq(beam_cd(beam, 3, 2), 0.25 * EVEN_CD, 1e-3);
}

Test(tables, a_refused_change_leaves_the_beam_as_it_was)
{
    cr_assert_not(
        lid_lab_beam_change_sources(beam, LID_LAB_OPTIONS("off=even", "off=rmp"), &error));
    cr_assert_not_null(strstr(error.message, "did you mean ramp?"));
    cr_assert_float_eq(beam_cd(beam, 3, 2), EVEN_CD + ramp_cd(3, 2), 1e-2);
}

Test(tables, a_detached_report_is_saved_after_its_lamp_is_closed)
{
    cr_assert(lid_lab_beam_change_sources(beam, LID_LAB_OPTIONS("off=ramp"), &error));
    write_text_file("own.rules", "Spot | point | 1,2 | 800 |\n");
    lid_lab_report *report = lid_lab_check(beam, NULL, "own.rules", NULL, &error);
    cr_assert_not_null(report, "%s", error.message);
    lid_lab_report *copy = lid_lab_report_detach(report, &error);
    lid_lab_report_free(report);
    lid_lab_beam_destroy(beam);
    lid_lab_close(lamp);
    beam = NULL;
    lamp = NULL;

    cr_assert_not(lid_lab_report_passed(copy));
    cr_assert(lid_lab_report_save(copy, "check.csv", &error), "%s", error.message);
    assert_file_starts_with("check.csv", "Test,Value,Min,Max,Unit,\"Margin, %\",Verdict,Unmoved,"
                                         "\"H, °\",\"V, °\",Remark\nSpot,600,800,,cd,-25,fail,");
    cr_assert(lid_lab_report_save(copy, "check.xlsx", &error), "%s", error.message);
    assert_file_starts_with("check.xlsx", "PK");
    lid_lab_report_free(copy);
}

Test(tables, a_path_is_refused_before_there_is_a_report)
{
    cr_assert(lid_lab_path_is_table("a.XLSX") && !lid_lab_path_is_table("a.csv.pdf"));
    cr_assert(lid_lab_report_check_path("a.csv", &error));
    cr_assert_not(lid_lab_report_check_path("a.xls", &error));
    cr_assert_not_null(strstr(error.message, ".csv or .xlsx"));
    cr_assert_not(lid_lab_report_check_path("no/such/a.csv", &error));
    cr_assert_eq(error.status, LID_ERROR_IO);
}

Test(tables, a_report_with_no_table_says_so)
{
    lid_lab_report *report = lid_lab_rule_set_info("r112-b-low", NULL, &error);
    cr_assert_not(lid_lab_report_save(report, "a.xlsx", &error));
    cr_assert_not_null(strstr(error.message, "no table"));
    lid_lab_report_free(report);
}
