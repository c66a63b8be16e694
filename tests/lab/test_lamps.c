/* Making, correcting and packing lamps, and choosing their beams, through lid_lab.h alone. */
#include "tests/lab/lamps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The ramp again, as a lab would write it. */
static const char RAMP_CSV[] =
    "V\\H,-10,0,10\n-5,800,900,1000\n0,900,1000,1100\n5,1000,1100,1200\n";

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

TestSuite(lamps, .init = set_up, .fini = tear_down);

Test(lamps, arrays_become_named_sources)
{
    cr_assert_eq(lid_lab_source_count(lamp), 2);
    cr_assert_str_eq(lid_lab_source_name(lamp, 1), "even");
    cr_assert_null(lid_lab_source_name(lamp, 2));
    cr_assert_eq(lid_lab_mode_count(lamp), 0);
    cr_assert_float_eq(lamp_cd(lamp, NULL, 3.25, -7.5), ramp_cd(3.25, -7.5) + EVEN_CD, 1e-3);
    cr_assert_eq(lamp_cd(lamp, NULL, 41, 0), 0);
}

Test(lamps, a_table_of_colours_gives_a_beam_its_x_and_y)
{
    write_text_file("tints.csv", "source,x,y\n*,0.4,0.25\n");
    lid_lab_lamp *coloured = lid_lab_correct(lamp, LID_LAB_OPTIONS("colours=tints.csv"), NULL);
    lid_lab_beam *beam = choose_beam(coloured, NULL);
    const double h_deg[] = {3, 41};
    const double v_deg[] = {0, 0};
    double x[2];
    double y[2];
    cr_assert(lid_lab_probe_colour(beam, h_deg, v_deg, 2, x, y, NULL));
    cr_assert(fabs(x[0] - 0.4) < 1e-6 && fabs(y[0] - 0.25) < 1e-6 && isnan(x[1]) && isnan(y[1]));
    lid_lab_beam_destroy(beam);
    lid_lab_close(coloured);
}

Test(lamps, a_file_and_its_bytes_read_alike)
{
    write_text_file("ramp.csv", RAMP_CSV);
    lid_lab_options flip = LID_LAB_OPTIONS("flip-h");
    lid_lab_lamp *opened[] = {
        lid_lab_open("ramp.csv", flip, NULL, NULL),
        lid_lab_open_memory(RAMP_CSV, strlen(RAMP_CSV), "ramp.csv", flip, NULL, NULL),
    };
    for (size_t i = 0; i < 2; i++) {
        cr_assert_float_eq(lamp_cd(opened[i], NULL, 4, 1), ramp_cd(-4, 1), 1e-3);
        cr_assert_str_eq(lid_lab_name(opened[i]), "ramp");
        lid_lab_close(opened[i]);
    }
}

Test(lamps, several_files_make_one_lamp)
{
    const char *paths[] = {"a.csv", "b.csv"};
    write_text_file(paths[0], RAMP_CSV);
    write_text_file(paths[1], RAMP_CSV);
    lid_lab_lamp *both = lid_lab_open_many(paths, 2, NULL, NULL, NULL);
    cr_assert_float_eq(lamp_cd(both, NULL, 4, 1), 2 * ramp_cd(4, 1), 1e-3);
    lid_lab_close(both);
    cr_assert_null(lid_lab_open_many(paths, 0, NULL, NULL, NULL));
}

Test(lamps, an_error_names_the_file_the_line_and_the_cause)
{
    const char ragged[] = "V\\H,-10,0,10\n-5,1,2,3\n0,1,2\n5,1,2,3\n";
    cr_assert_null(lid_lab_open_memory(ragged, strlen(ragged), "bad.csv", NULL, NULL, &error));
    cr_assert_eq(error.status, LID_ERROR_INPUT);
    cr_assert(strstr(error.message, "bad.csv:3: ") && strstr(error.message, "ragged"));
    cr_assert_null(lid_lab_open("missing.csv", NULL, NULL, &error));
    cr_assert_eq(error.status, LID_ERROR_IO);
    cr_assert_null(lid_lab_correct(lamp, LID_LAB_OPTIONS("flip-x"), &error));
    cr_assert_not_null(strstr(error.message, "flip-x"));
    lid_lab_close(NULL);
    lid_lab_beam_destroy(NULL);
    lid_lab_report_free(NULL);
}

typedef struct Heard {
    size_t negative_warnings, progress_calls;
} Heard;

static void hear_warning(void *context, const char *message)
{
    ((Heard *)context)->negative_warnings += strstr(message, "negative") != NULL;
}

static void hear_progress(void *context, const char *stage, size_t done, size_t total)
{
    ((Heard *)context)->progress_calls += *stage && done <= total;
}

Test(lamps, the_listener_hears_a_warning_once_and_later_progress)
{
    const char noisy[] = "V\\H,-10,0,10\n-5,800,900,-0.5\n0,900,1000,1100\n5,1000,1100,1200\n";
    Heard heard = {0};
    lid_lab_listener listener = {hear_warning, hear_progress, &heard};
    lid_lab_lamp *read = lid_lab_open_memory(noisy, strlen(noisy), "a.csv", NULL, &listener, NULL);
    cr_assert_eq(heard.negative_warnings, 1);
    listener = (lid_lab_listener){0}; /* the lamp has a copy */
    heard.progress_calls = 0;
    cr_assert(lid_lab_pack(read, "a.lid", NULL, NULL));
    cr_assert_eq(heard.negative_warnings, 1);
    cr_assert_gt(heard.progress_calls, 0);
    lid_lab_close(read);
}

Test(lamps, a_corrected_copy_keeps_the_modes_and_leaves_the_original)
{
    cr_assert(lid_lab_set_mode(lamp, "low", (float[]){0.5f, 0}, 2, NULL));
    lid_lab_lamp *copy = lid_lab_correct(lamp, LID_LAB_OPTIONS("scale=3", "flip-v"), NULL);
    cr_assert_float_eq(lamp_cd(copy, "mode=low", 4, 2), 1.5 * ramp_cd(4, -2), 1e-3);
    lid_lab_close(copy);
    cr_assert_float_eq(lamp_cd(lamp, "mode=low", 4, 2), 0.5 * ramp_cd(4, 2), 1e-3);
}

Test(lamps, a_mode_is_replaced_by_name_and_bad_weights_are_refused)
{
    cr_assert(lid_lab_set_mode(lamp, "low", (float[]){1, 0}, 2, NULL));
    cr_assert(lid_lab_set_mode(lamp, "low", (float[]){0, 0.5f}, 2, NULL));
    cr_assert_not(lid_lab_set_mode(lamp, "low", (float[]){1}, 1, NULL));
    cr_assert_not(lid_lab_set_mode(lamp, "low", (float[]){1, 1.5f}, 2, NULL));
    cr_assert_not(lid_lab_set_mode(lamp, "low", (float[]){NAN, 1}, 2, NULL));
    cr_assert_eq(lid_lab_mode_count(lamp), 1);
    cr_assert_str_eq(lid_lab_mode_name(lamp, 0), "low");
    cr_assert_null(lid_lab_mode_name(lamp, 1));
    cr_assert_float_eq(lamp_cd(lamp, NULL, 0, 0), EVEN_CD / 2, 1e-3);
}

Test(lamps, liblid_plays_what_was_packed_in_memory)
{
    size_t size = 0;
    void *bytes = lid_lab_pack_memory(lamp, &size, LID_LAB_OPTIONS("name=B2", "meta=a=b"), NULL);
    lid_lamp *packed = lid_open_memory(bytes, size, &error);
    free(bytes);
    cr_assert_not_null(packed, "%s", error.message);
    cr_assert_str_eq(lid_lamp_name(packed), "B2");
    cr_assert_str_eq(lid_meta_value(packed, "a"), "b");
    lid_beam *beam = lid_beam_create(packed);
    lid_beam_combine(beam, (float[]){1, 0});
    cr_assert_float_eq(lid_beam_candela(beam, 7, -3), ramp_cd(7, -3), 0.01 * ramp_cd(7, -3));
    lid_beam_destroy(beam);
    lid_close(packed);
}

Test(lamps, a_container_opens_from_memory_even_if_it_is_compact)
{
    const char *options[] = {NULL, "compact"};
    for (size_t i = 0; i < 2; i++) {
        size_t size = 0;
        void *bytes = lid_lab_pack_memory(lamp, &size, LID_LAB_OPTIONS(options[i]), NULL);
        cr_assert_null(lid_lab_open_memory(bytes, size - 1, "cut", NULL, NULL, NULL));
        lid_lab_lamp *packed = lid_lab_open_memory(bytes, size, "whole", NULL, NULL, NULL);
        memset(bytes, 0, size);
        free(bytes);
        cr_assert_float_eq(lamp_cd(packed, "source=even", 7, -3), EVEN_CD, 0.01 * EVEN_CD);
        lid_lab_close(packed);
    }
}

Test(lamps, a_packed_file_reads_back_and_verifies)
{
    cr_assert(lid_lab_pack(lamp, "lamp.lid", NULL, NULL));
    lid_lab_lamp *packed = lid_lab_open("lamp.lid", NULL, NULL, NULL);
    cr_assert_float_eq(lamp_cd(packed, "source=ramp", 7, -3), ramp_cd(7, -3), 1e-3);
    lid_lab_report *report = lid_lab_verify(packed, NULL);
    cr_assert(lid_lab_report_passed(report));
    cr_assert_eq(lid_lab_report_number(report, "sources"), 2);
    lid_lab_report_free(report);
    lid_lab_close(packed);
    cr_assert_null(lid_lab_verify(lamp, NULL));
}

Test(lamps, own_weights_survive_their_file)
{
    lid_lab_beam *beam = lid_lab_beam_from_weights(lamp, (float[]){0.25f, 0.5f}, 2, NULL);
    cr_assert_float_eq(beam_cd(beam, 2, 1), ramp_cd(2, 1) / 4 + EVEN_CD / 2, 1e-3);
    cr_assert(lid_lab_beam_save_weights(beam, "dim.csv", NULL));
    lid_lab_beam_destroy(beam);
    beam = choose_beam(lamp, "weights=dim.csv");
    cr_assert(lid_lab_beam_weights(beam)[0] == 0.25f && lid_lab_beam_weights(beam)[1] == 0.5f);
    lid_lab_beam_destroy(beam);
    cr_assert_null(lid_lab_beam_from_weights(lamp, (float[]){1, 1, 1}, 3, NULL));
}

Test(lamps, the_second_of_a_pair_takes_the_mode_of_the_first)
{
    lid_lab_lamp *lamps[] = {lamp, make_ramp_and_even(NULL)};
    cr_assert(lid_lab_set_mode(lamps[0], "low", (float[]){1, 0}, 2, NULL));
    cr_assert(lid_lab_set_mode(lamps[1], "high", (float[]){1, 1}, 2, NULL));
    cr_assert(lid_lab_set_mode(lamps[1], "low", (float[]){0, 1}, 2, NULL));
    lid_lab_beam *beams[2];
    cr_assert(lid_lab_beam_choose_pair(lamps, NULL, beams, NULL));
    cr_assert_str_eq(lid_lab_beam_label(beams[1]), "mode low");
    cr_assert_float_eq(beam_cd(beams[1], 0, 0), EVEN_CD, 1e-3);
    lid_lab_beam_destroy(beams[0]);
    lid_lab_beam_destroy(beams[1]);
    cr_assert_not(lid_lab_beam_choose_pair(lamps, LID_LAB_OPTIONS("mode=fog"), beams, NULL));
    cr_assert(!beams[0] && !beams[1]);
    lid_lab_close(lamps[1]);
}

Test(lamps, many_directions_come_in_one_call)
{
    enum {
        COUNT = 5000
    };
    static double h_deg[COUNT], v_deg[COUNT], cd[COUNT];
    for (int i = 0; i < COUNT; i++) {
        h_deg[i] = 39 * sin(i);
        v_deg[i] = 19 * cos(3 * i);
    }
    lid_lab_beam *beam = choose_beam(lamp, "source=ramp");
    cr_assert(lid_lab_probe(beam, h_deg, v_deg, COUNT, cd, NULL));
    int misses = 0;
    for (int i = 0; i < COUNT; i++) {
        misses += !(fabs(cd[i] - ramp_cd(h_deg[i], v_deg[i])) < 1e-3);
    }
    cr_assert_eq(misses, 0);
    h_deg[COUNT - 1] = NAN;
    cr_assert_not(lid_lab_probe(beam, h_deg, v_deg, COUNT, cd, NULL));
    lid_lab_beam_destroy(beam);
}
