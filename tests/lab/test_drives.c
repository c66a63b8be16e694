/* Drives through lid_lab.h. We and an oncoming car each go at 25 m/s on a straight road. */
#include "tests/lab/lamps.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static lid_lab_lamp *lamp;
static lid_lab_beam *even;

static void open_lamp(void)
{
    enter_scratch_folder();
    lamp = make_ramp_and_even(NULL);
    even = choose_beam(lamp, "source=even");
}

static void close_lamp(void)
{
    lid_lab_beam_destroy(even);
    lid_lab_close(lamp);
    remove_scratch_folder();
}

TestSuite(drives, .init = open_lamp, .fini = close_lamp);

static lid_lab_drive *create_drive(lid_lab_options options)
{
    lid_error error;
    lid_lab_drive *drive = lid_lab_drive_create(even, NULL, options, &error);
    cr_assert_not_null(drive, "%s", error.message);
    return drive;
}

static void step(lid_lab_drive *drive)
{
    lid_error error;
    cr_assert(lid_lab_drive_step(drive, &error), "%s", error.message);
}

static double cell(const lid_lab_drive *drive, const char *column)
{
    size_t number = 0;
    while (lid_lab_drive_column(number) && strcmp(lid_lab_drive_column(number), column) != 0) {
        number++;
    }
    cr_assert_not_null(lid_lab_drive_column(number), "no column %s", column);
    return lid_lab_drive_row(drive)[number];
}

/* E = I / r² from each lamp. The other driver's eyes start 250 m ahead. They are 3.15 m to the left
 * and 0.45 m above our lamps, which are 1.4 m apart. */
static double even_lx(double time_s)
{
    double ahead_m = 250 - 50 * time_s;
    return EVEN_CD / (pow(ahead_m, 2) + pow(3.15 - 0.7, 2) + pow(0.45, 2)) +
           EVEN_CD / (pow(ahead_m, 2) + pow(3.15 + 0.7, 2) + pow(0.45, 2));
}

Test(drives, give_the_glare_of_each_cycle_by_the_inverse_square_law)
{
    lid_lab_drive *drive =
        create_drive(LID_LAB_OPTIONS("traffic=oncoming", "start=4", "frames=20"));
    cr_expect_null(lid_lab_drive_row(drive));
    int cycles = 0;
    for (; !lid_lab_drive_is_over(drive); cycles++) {
        step(drive);
        double time_s = 4 + 0.02 * cycles;
        cr_expect_float_eq(cell(drive, "time_s"), time_s, 1e-9);
        cr_expect_float_eq(cell(drive, "glare_lx") / even_lx(time_s), 1, 0.01);
        cr_expect(isnan(cell(drive, "kept_flux")) && isnan(cell(drive, "veil_cd_m2")));
    }
    cr_expect_eq(cycles, 20);
    cr_expect_not(lid_lab_drive_step(drive, NULL));

    lid_lab_report *report = lid_lab_drive_report(drive, NULL);
    lid_lab_drive_destroy(drive);
    cr_assert_not_null(report);
    cr_expect(lid_lab_report_passed(report));
    cr_expect_float_eq(lid_lab_report_number(report, "travelled_m"), 25 * 0.38, 1e-6);
    cr_expect_float_eq(lid_lab_report_number(report, "worst/lx") / even_lx(4.38), 1, 0.01);
    lid_lab_report_free(report);
}

Test(drives, keep_neither_the_callers_beam_nor_its_options)
{
    char log_option[] = "log=log.csv";
    lid_lab_drive *drive = create_drive(LID_LAB_OPTIONS("traffic=oncoming", log_option));
    memset(log_option, 'x', sizeof log_option - 1);
    lid_lab_beam_destroy(even);
    even = choose_beam(lamp, "source=ramp");
    step(drive);
    cr_expect_float_eq(cell(drive, "glare_lx") / even_lx(0), 1, 0.01);
    cr_expect_eq(remove("log.csv"), 0);
    lid_lab_drive_destroy(drive);
}

Test(drives, work_out_the_veil_on_request)
{
    lid_lab_drive *drive = create_drive(LID_LAB_OPTIONS("traffic=oncoming", "start=4", "veil"));
    step(drive);
    cr_expect_gt(cell(drive, "veil_cd_m2"), 0);
    lid_lab_drive_destroy(drive);
}

Test(drives, give_no_verdict_before_a_cycle_or_after_a_failed_one)
{
    lid_lab_drive *drive =
        create_drive(LID_LAB_OPTIONS("controller=read -r line; echo 0 0; read -r line; echo 2 2"));
    cr_expect_null(lid_lab_drive_report(drive, NULL));
    step(drive);
    lid_error error;
    cr_expect_not(lid_lab_drive_step(drive, &error));
    cr_expect(strstr(error.message, "from 0 to 1"), "%s", error.message);
    cr_expect(lid_lab_drive_is_over(drive));
    cr_expect_null(lid_lab_drive_report(drive, NULL));
    lid_lab_drive_destroy(drive);
}

Test(drives, refuse_an_output_that_is_an_input_or_another_output)
{
    write_text_file("play.csv", "time,ramp,even\n0,0,1\n");
    lid_lab_drive *drive = create_drive(LID_LAB_OPTIONS("play=play.csv", "log=log.csv"));
    cr_expect(lid_lab_drive_check_output(drive, "plot.png", NULL));
    cr_expect_not(lid_lab_drive_check_output(drive, "play.csv", NULL));
    cr_expect_not(lid_lab_drive_check_output(drive, "log.csv", NULL));
    cr_expect_null(lid_lab_drive_address(drive));
    lid_lab_drive_destroy(drive);
}

Test(drives, count_packets_if_they_listen)
{
    lid_lab_drive *drive = create_drive(LID_LAB_OPTIONS("listen=0", "frames=1"));
    cr_expect(strstr(lid_lab_drive_address(drive), "127.0.0.1:"));
    step(drive);
    lid_lab_report *report = lid_lab_drive_report(drive, NULL);
    cr_expect_eq(lid_lab_report_number(report, "packets/frames"), 0);
    lid_lab_report_free(report);
    lid_lab_drive_destroy(drive);
}

Test(drives, take_only_footage_as_their_frame)
{
    cr_expect(lid_lab_frame_is_footage("chip=f%04d.png") && lid_lab_frame_is_footage("-"));
    cr_expect_not(lid_lab_frame_is_footage("chip=still.png"));
    lid_error error;
    cr_expect_null(lid_lab_drive_create(even, NULL, LID_LAB_OPTIONS("frame=still.png"), &error));
    cr_expect(strstr(error.message, "to the beam"), "%s", error.message);
}

/* Switches the lamps off twice, and then gives up. The context counts its calls. */
static void answer_twice(lid_lab_exchange *exchange)
{
    int *calls = exchange->context;
    cr_expect_eq(strstr(exchange->cycle, "\"lamps\"") != NULL, *calls == 0);
    exchange->answer = ++*calls <= 2 ? "{\"weights\": [0, 0]}" : NULL;
}

Test(drives, a_function_sets_a_drives_weights_until_it_gives_no_answer)
{
    int calls = 0;
    lid_error error;
    lid_lab_drive *drive =
        lid_lab_drive_create_with(even, NULL, &(lid_lab_controller){answer_twice, &calls, "mine"},
                                  LID_LAB_OPTIONS("traffic=oncoming"), &error);
    cr_assert_not_null(drive, "%s", error.message);
    cr_assert(lid_lab_drive_step(drive, &error) && lid_lab_drive_step(drive, &error));
    cr_expect_eq(cell(drive, "glare_lx"), 0);
    cr_expect_not(lid_lab_drive_step(drive, &error));
    cr_expect_str_eq(error.message,
                     "at 0.04 s, in cycle 3, the controller \"mine\" gave no answer");
    lid_lab_drive_destroy(drive);
}

Test(drives, the_track_test_stops_with_its_function_and_takes_no_command_beside_it)
{
    int calls = 0;
    lid_lab_controller controller = {answer_twice, &calls};
    lid_error error;
    cr_expect_null(lid_lab_rate_with(even, NULL, &controller, "fmvss108-adb", NULL, &error));
    cr_expect_eq(calls, 3);
    cr_expect_null(lid_lab_rate_with(even, NULL, &controller, "fmvss108-adb",
                                     LID_LAB_OPTIONS("controller=cat"), &error));
    cr_expect_not_null(strstr(error.message, "not both"));
}
