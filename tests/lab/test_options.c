/* What a program like lidpack needs besides the commands, through lid_lab.h alone. */
#include "tests/lab/lamps.h"

#include <stdlib.h>
#include <string.h>

static lid_lab_lamp *lamp;
static lid_error error;

static void set_up(void)
{
    enter_scratch_folder();
    lamp = make_ramp_and_even(NULL);
}

static void tear_down(void)
{
    lid_lab_close(lamp);
    remove_scratch_folder();
}

TestSuite(options, .init = set_up, .fini = tear_down);

static lid_lab_option option_named(const char *group, const char *name)
{
    lid_lab_option option;
    for (size_t i = 0; lid_lab_option_at(group, i, &option); i++) {
        if (strcmp(option.name, name) == 0) {
            return option;
        }
    }
    cr_assert_fail("%s has no option %s", group, name);
    return (lid_lab_option){};
}

Test(options, every_group_has_options_with_a_help)
{
    size_t count = 0;
    lid_lab_option option;
    for (; lid_lab_option_group(count); count++) {
        cr_assert(lid_lab_option_at(lid_lab_option_group(count), 0, &option));
        cr_assert_str_not_empty(option.help);
    }
    cr_assert_gt(count, 0);
    cr_assert_not(lid_lab_option_at("no such group", 0, &option));
}

Test(options, the_list_tells_flags_and_repeatable_options)
{
    cr_assert_null(option_named("corrections", "flip-h").value);
    cr_assert_not(option_named("corrections", "aim").is_repeatable);
    cr_assert(option_named("corrections", "rename").is_repeatable);
    cr_assert(option_named("probe", "at").takes_many_pairs);
}

Test(options, the_library_has_the_version_of_its_header)
{
    cr_assert_str_eq(lid_lab_version(), LID_VERSION);
}

Test(options, printable_text_has_no_escape_character)
{
    char *text = lid_lab_printable("a\033[2Jb");
    cr_assert(text[0] == 'a' && !strchr(text, '\033') && strstr(text, "[2Jb"));
    free(text);
}

Test(options, a_mirrored_lamp_has_left_and_right_swapped)
{
    lid_lab_lamp *mirrored = lid_lab_mirror(lamp, &error);
    cr_assert_not_null(mirrored, "%s", error.message);
    cr_assert_float_eq(lamp_cd(mirrored, "source=ramp", 7, 3), ramp_cd(-7, 3), 1e-2);
    lid_lab_close(mirrored);
}

Test(options, an_input_is_refused_as_an_output)
{
    cr_assert(lid_lab_pack(lamp, "lamp.lid", NULL, &error), "%s", error.message);
    lid_lab_lamp *opened = lid_lab_open("lamp.lid", NULL, NULL, &error);
    cr_assert(lid_lab_check_output(opened, "other.lid", &error));
    cr_assert_not(lid_lab_check_output(opened, "./lamp.lid", &error));
    lid_lab_close(opened);
}

Test(options, a_bad_request_is_refused_before_any_lamp_is_read)
{
    cr_assert(lid_lab_pack_check("lamp.lid", LID_LAB_OPTIONS("compact"), &error));
    cr_assert_not(lid_lab_pack_check("lamp.lid", LID_LAB_OPTIONS("tolerance=some"), &error));
    cr_assert(lid_lab_export_check("beam.ies", NULL, &error), "%s", error.message);
    cr_assert_not(lid_lab_export_check("beam.doc", NULL, &error));
}

Test(options, each_named_beam_is_chosen_in_order)
{
    lid_lab_beam *beams[2];
    lid_lab_options both = LID_LAB_OPTIONS("source=even", "source=ramp");
    cr_assert_eq(lid_lab_beam_choose_many(&lamp, 1, both, beams, 1, &error), 0);
    cr_assert_eq(lid_lab_beam_choose_many(&lamp, 1, both, beams, 2, &error), 2);
    cr_assert_float_eq(beam_cd(beams[0], 7, 3), EVEN_CD, 1e-2);
    cr_assert_float_eq(beam_cd(beams[1], 7, 3), ramp_cd(7, 3), 1e-2);
    lid_lab_beam_destroy(beams[0]);
    lid_lab_beam_destroy(beams[1]);
}

Test(options, a_dimming_curve_turns_commands_into_flux)
{
    lid_lab_beam *beam = lid_lab_beam_from_weights(lamp, (const float[]){0, 0.5F}, 2, &error);
    cr_assert(lid_lab_beam_set_dimming(beam, LID_LAB_OPTIONS("dimming=2"), &error));
    cr_assert_float_eq(beam_cd(beam, 0, 0), 0.25 * EVEN_CD, 0.1);
    lid_lab_beam_destroy(beam);
}

Test(options, a_probe_reports_each_direction)
{
    lid_lab_beam *beam = choose_beam(lamp, "source=ramp");
    lid_lab_report *report =
        lid_lab_probe_report(beam, LID_LAB_OPTIONS("at=1,2", "at=3L,4U"), &error);
    cr_assert_not_null(report, "%s", error.message);
    cr_assert_float_eq(lid_lab_report_number(report, "1/cd"), ramp_cd(-3, 4), 1e-2);
    lid_lab_report_free(report);
    lid_lab_beam_destroy(beam);
}

Test(options, a_rule_sets_cut_off_is_mirrored_for_left_hand_traffic)
{
    write_text_file("own.rules", "cut-off = -2.5,-0.57\nA | point | 0,0 | 1 |\n");
    lid_lab_report *report =
        lid_lab_rule_set_info("own.rules", LID_LAB_OPTIONS("left-hand"), &error);
    cr_assert_not_null(report, "%s", error.message);
    cr_assert_float_eq(lid_lab_report_number(report, "cut_off/h"), 2.5, 1e-9);
    cr_assert_float_eq(lid_lab_report_number(report, "cut_off/v"), -0.57, 1e-9);
    lid_lab_report_free(report);
}
