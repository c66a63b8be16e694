/* A function as the controller, through lid_lab.h. */
#include "tests/lab/lamps.h"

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

TestSuite(controllers, .init = open_lamp, .fini = close_lamp);

/* Switches the lamps off twice, and then gives up. The context counts its calls. */
static void answer_twice(lid_lab_exchange *exchange)
{
    int *calls = exchange->context;
    cr_expect_eq(strstr(exchange->cycle, "\"lamps\"") != NULL, *calls == 0);
    exchange->answer = ++*calls <= 2 ? "{\"weights\": [0, 0]}" : NULL;
}

Test(controllers, a_function_sets_a_drives_weights_until_it_gives_no_answer)
{
    int calls = 0;
    lid_error error;
    lid_lab_drive *drive =
        lid_lab_drive_create_with(even, NULL, &(lid_lab_controller){answer_twice, &calls, "mine"},
                                  LID_LAB_OPTIONS("traffic=oncoming"), &error);
    cr_assert_not_null(drive, "%s", error.message);
    cr_assert(lid_lab_drive_step(drive, &error) && lid_lab_drive_step(drive, &error));
    size_t glare = 0;
    while (strcmp(lid_lab_drive_column(glare), "glare_lx") != 0) {
        glare++;
    }
    cr_expect_eq(lid_lab_drive_row(drive)[glare], 0);
    cr_expect_not(lid_lab_drive_step(drive, &error));
    cr_expect_str_eq(error.message,
                     "at 0.04 s, in cycle 3, the controller \"mine\" gave no answer");
    lid_lab_drive_destroy(drive);
}

Test(controllers, the_track_test_stops_with_its_function_and_takes_no_command_beside_it)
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
