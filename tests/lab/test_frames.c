/* Frames through lid_lab.h, with the imager of tests/programs/imager_lamps.py. */
#include "tests/lab/lamps.h"

Test(frames, go_from_memory_to_a_file_and_back, .fini = remove_scratch_folder)
{
    lid_error error;
    lid_lab_lamp *lamp = lid_lab_open("tests/golden/v1-imager.lid", NULL, NULL, &error);
    enter_scratch_folder();
    cr_assert_not_null(lamp, "%s", error.message);
    lid_lab_beam *beam = choose_beam(lamp, "source=chip");
    const float left_lit[] = {1, 0};
    const double right_cd = 83 + (29500 - 83) * 0.02 * 0.5;
    cr_assert(
        lid_lab_beam_set_frame(beam, NULL, &(lid_frame){left_lit, LID_FRAME_FLOAT, 2, 1}, &error));
    cr_assert(lid_lab_beam_save_frame(beam, "chip", "left.png", &error));
    cr_assert(lid_lab_beam_set_frame(beam, NULL, NULL, &error));
    cr_expect_float_eq(beam_cd(beam, 1, -1), 29500, 0.1);
    cr_assert(lid_lab_beam_load_frame(beam, NULL, "left.png", &error));
    cr_expect_float_eq(beam_cd(beam, 1, -1), right_cd, 0.1);

    lid_lab_report *report = lid_lab_solve_frame(
        beam, NULL, "left.png", LID_LAB_OPTIONS("on=wall", "mount=0.65,0"), &error);
    cr_assert_not_null(report, "%s", error.message);
    cr_expect_gt(beam_cd(beam, -0.5, 0), 50 * beam_cd(beam, 0.5, 0));
    lid_frame frame;
    cr_assert(lid_lab_beam_frame(beam, NULL, &frame, &error));
    cr_expect(frame.values && frame.columns == 640 && frame.rows == 512);
    lid_lab_report_free(report);
    lid_lab_beam_destroy(beam);
    lid_lab_close(lamp);
}
