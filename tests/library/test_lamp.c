/* Opening a lamp, and what it tells of itself, as lid(3) describes them. */
#include "tests/library/golden.h"

#include <string.h>

Test(opening, the_library_has_the_version_of_its_header)
{
    cr_expect_str_eq(lid_version(), LID_VERSION);
}

Test(opening, success_clears_the_error_and_the_input_is_not_kept)
{
    static FileBytes file;
    golden_read(&file, EXACT_PATH);
    lid_error error = {LID_ERROR_IO, "stale"};
    lid_lamp *lamp = lid_open_memory(file.bytes, file.size, &error);
    cr_assert_not_null(lamp);
    cr_expect_eq(error.status, LID_OK);
    memset(file.bytes, 0, file.size);
    cr_expect_str_eq(lid_lamp_name(lamp), "Synthetic, exact");
    lid_close(lamp);
}

static void expect_refusal(const char *path, lid_status status)
{
    lid_error error;
    cr_expect_null(lid_open(path, NULL));
    cr_expect_null(lid_open(path, &error));
    cr_expect_eq(error.status, status, "%s", error.message);
    cr_expect_eq(strstr(error.message, path), error.message, "%s", error.message);
}

Test(opening, a_missing_file_and_a_lab_file_are_refused_by_name)
{
    expect_refusal("tests/golden/missing.lid", LID_ERROR_IO);
    expect_refusal("samples/low_beam.csv", LID_ERROR_INPUT);
}

static lid_status status_of(const FileBytes *file)
{
    lid_error error;
    lid_close(lid_open_memory(file->bytes, file->size, &error));
    return error.status;
}

Test(opening, a_later_version_asks_for_a_later_library)
{
    enum {
        VERSION_OFFSET = 8 /* see lid(5) */
    };
    static FileBytes file;
    golden_read(&file, COMPACT_PATH);
    file.bytes[VERSION_OFFSET] = 99;
    cr_expect_eq(status_of(&file), LID_ERROR_VERSION);
}

Test(opening, a_changed_bit_anywhere_in_a_compact_file_is_damage)
{
    static FileBytes file;
    golden_read(&file, COMPACT_PATH);
    for (size_t i = 0; i < file.size; i += 37) {
        file.bytes[i] ^= 1;
        cr_assert_eq(status_of(&file), LID_ERROR_INPUT, "byte %zu", i);
        file.bytes[i] ^= 1;
    }
}

Test(lamp, sources_are_found_by_index_and_by_their_whole_name)
{
    lid_lamp *lamp = golden_open(EXACT_PATH);
    cr_expect_eq(lid_source_count(lamp), 3);
    cr_expect_str_eq(lid_source_name(lamp, 0), "uneven");
    cr_expect_str_eq(lid_source_name(lamp, 2), "rolled");
    cr_expect_null(lid_source_name(lamp, 3));
    cr_expect_eq(lid_source_find(lamp, "uneven"), 0);
    cr_expect_eq(lid_source_find(lamp, "rolled"), 2);
    cr_expect_eq(lid_source_find(lamp, "roll"), -1);
    lid_close(lamp);
}

Test(lamp, modes_have_names_and_weights_and_all_is_not_one)
{
    const float high[] = {0.5f, 1, 1};
    lid_lamp *lamp = golden_open(EXACT_PATH);
    cr_expect_eq(lid_mode_count(lamp), 2);
    cr_expect_str_eq(lid_mode_name(lamp, 0), "low");
    cr_expect_null(lid_mode_name(lamp, 2));
    cr_expect_eq(lid_mode_find(lamp, "high"), 1);
    cr_expect_eq(lid_mode_find(lamp, "all"), -1);
    for (size_t source = 0; source < 3; source++) {
        cr_expect_eq(lid_mode_weights(lamp, 1)[source], high[source]);
    }
    cr_expect_null(lid_mode_weights(lamp, 2));
    lid_close(lamp);
}

Test(lamp, metadata_belongs_to_a_source_or_to_the_whole_lamp)
{
    lid_lamp *lamp = golden_open(EXACT_PATH);
    ptrdiff_t origins = 0;
    size_t benches = 0;
    for (size_t i = 0; i < lid_meta_count(lamp); i++) {
        const lid_meta *meta = lid_meta_at(lamp, i);
        if (strcmp(meta->key, "Origin") == 0) {
            cr_expect_eq(meta->source, origins);
            cr_expect_eq(lid_meta_value(lamp, "Origin") == meta->value, origins == 0);
            origins++;
        }
        benches += strcmp(meta->key, "Prüfstand") == 0 && meta->source == -1;
    }
    cr_expect(origins == 3 && benches == 1);
    cr_expect_null(lid_meta_at(lamp, lid_meta_count(lamp)));
    cr_expect_str_eq(lid_meta_value(lamp, "Prüfstand"), "25 m");
    cr_expect_null(lid_meta_value(lamp, "Prüf"));
    lid_close(lamp);
}

Test(lamp, the_grid_and_the_tolerance_are_those_it_was_packed_with)
{
    lid_lamp *lamp = golden_open(COMPACT_PATH);
    const lid_grid *grid = lid_lamp_grid(lamp);
    cr_expect(grid->width == 302 && grid->height == 161);
    cr_expect_float_eq(grid->h_first_deg, -15, 1e-9);
    cr_expect_float_eq(grid->v_first_deg, -9, 1e-9);
    cr_expect_float_eq(grid->h_step_deg, 0.1, 1e-9);
    cr_expect_float_eq(grid->v_step_deg, 0.1, 1e-9);
    cr_expect_float_eq(lid_lamp_tolerance(lamp).relative, 0.01, 1e-9);
    cr_expect_float_eq(lid_lamp_tolerance(lamp).absolute_cd, 0.1, 1e-9);
    lid_close(lamp);
}

Test(lamp, patches_are_ordered_by_source_and_lie_inside_the_texture_array)
{
    lid_lamp *lamp = golden_open(COMPACT_PATH);
    const lid_cookies *cookies = lid_lamp_cookies(lamp);
    size_t room = (size_t)cookies->layer_width * cookies->layer_height * cookies->layer_count;
    uint32_t source = 0;
    cr_expect_eq(cookies->format, LID_TEXEL_HALF);
    for (size_t i = 0; i < cookies->patch_count; i++) {
        const lid_patch *patch = &cookies->patches[i];
        size_t stride = ((size_t)patch->width + 3) / 4 * 4;
        cr_expect_geq(patch->source, source);
        cr_expect_lt(patch->level, cookies->level_count);
        cr_expect_leq(patch->first_texel + stride * patch->height, room);
        source = patch->source;
    }
    cr_expect_eq(source, 5);
    lid_close(lamp);
}
