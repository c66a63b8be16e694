/* What a program that was compiled against lid.h 1.0 relies on. Add to this, but never change it.
 *
 * The structs and the types of the functions are written out as that release had them, so a change
 * to lid.h that would break such a program does not compile here. */
#include "core/lid.h"

#include <criterion/criterion.h>

typedef struct ReleasedError {
    lid_status status;
    char message[1020];
} ReleasedError;

typedef struct ReleasedMeta {
    ptrdiff_t source;
    const char *key, *value;
} ReleasedMeta;

typedef struct ReleasedGrid {
    uint32_t width, height;
    double h_first_deg, h_step_deg, v_first_deg, v_step_deg;
} ReleasedGrid;

typedef struct ReleasedTolerance {
    double relative, absolute_cd;
} ReleasedTolerance;

typedef struct ReleasedPatch {
    uint32_t source, first_texel, level;
    uint16_t x, y, width, height;
    float scale_cd;
} ReleasedPatch;

typedef struct ReleasedCookies {
    const void *texels;
    lid_texel_format format;
    uint32_t layer_width, layer_height, layer_count, level_count;
    const lid_patch *patches;
    size_t patch_count;
} ReleasedCookies;

#define SAME_TYPE(first, second) __builtin_types_compatible_p(__typeof__(first), __typeof__(second))
#define PIN_FUNCTION(name, type) _Static_assert(SAME_TYPE(name, type), #name)
#define PIN_FIELD(now, released, field)                                                            \
    _Static_assert(offsetof(now, field) == offsetof(released, field) &&                            \
                       SAME_TYPE((now){0}.field, (released){0}.field),                             \
                   #now "." #field)

PIN_FIELD(lid_error, ReleasedError, status);
PIN_FIELD(lid_error, ReleasedError, message);
PIN_FIELD(lid_meta, ReleasedMeta, source);
PIN_FIELD(lid_meta, ReleasedMeta, key);
PIN_FIELD(lid_meta, ReleasedMeta, value);
PIN_FIELD(lid_grid, ReleasedGrid, width);
PIN_FIELD(lid_grid, ReleasedGrid, height);
PIN_FIELD(lid_grid, ReleasedGrid, h_first_deg);
PIN_FIELD(lid_grid, ReleasedGrid, h_step_deg);
PIN_FIELD(lid_grid, ReleasedGrid, v_first_deg);
PIN_FIELD(lid_grid, ReleasedGrid, v_step_deg);
PIN_FIELD(lid_tolerance, ReleasedTolerance, relative);
PIN_FIELD(lid_tolerance, ReleasedTolerance, absolute_cd);
PIN_FIELD(lid_patch, ReleasedPatch, source);
PIN_FIELD(lid_patch, ReleasedPatch, first_texel);
PIN_FIELD(lid_patch, ReleasedPatch, level);
PIN_FIELD(lid_patch, ReleasedPatch, x);
PIN_FIELD(lid_patch, ReleasedPatch, y);
PIN_FIELD(lid_patch, ReleasedPatch, width);
PIN_FIELD(lid_patch, ReleasedPatch, height);
PIN_FIELD(lid_patch, ReleasedPatch, scale_cd);
PIN_FIELD(lid_cookies, ReleasedCookies, texels);
PIN_FIELD(lid_cookies, ReleasedCookies, format);
PIN_FIELD(lid_cookies, ReleasedCookies, layer_width);
PIN_FIELD(lid_cookies, ReleasedCookies, layer_height);
PIN_FIELD(lid_cookies, ReleasedCookies, layer_count);
PIN_FIELD(lid_cookies, ReleasedCookies, level_count);
PIN_FIELD(lid_cookies, ReleasedCookies, patches);
PIN_FIELD(lid_cookies, ReleasedCookies, patch_count);

PIN_FUNCTION(lid_version, const char *(void));
PIN_FUNCTION(lid_open, lid_lamp *(const char *, lid_error *));
PIN_FUNCTION(lid_open_memory, lid_lamp *(const void *, size_t, lid_error *));
PIN_FUNCTION(lid_close, void(lid_lamp *));
PIN_FUNCTION(lid_lamp_name, const char *(const lid_lamp *));
PIN_FUNCTION(lid_source_count, size_t(const lid_lamp *));
PIN_FUNCTION(lid_source_name, const char *(const lid_lamp *, size_t));
PIN_FUNCTION(lid_source_find, ptrdiff_t(const lid_lamp *, const char *));
PIN_FUNCTION(lid_mode_count, size_t(const lid_lamp *));
PIN_FUNCTION(lid_mode_name, const char *(const lid_lamp *, size_t));
PIN_FUNCTION(lid_mode_find, ptrdiff_t(const lid_lamp *, const char *));
PIN_FUNCTION(lid_mode_weights, const float *(const lid_lamp *, size_t));
PIN_FUNCTION(lid_meta_count, size_t(const lid_lamp *));
PIN_FUNCTION(lid_meta_at, const lid_meta *(const lid_lamp *, size_t));
PIN_FUNCTION(lid_meta_value, const char *(const lid_lamp *, const char *));
PIN_FUNCTION(lid_lamp_grid, const lid_grid *(const lid_lamp *));
PIN_FUNCTION(lid_lamp_tolerance, lid_tolerance(const lid_lamp *));
PIN_FUNCTION(lid_beam_create, lid_beam *(const lid_lamp *));
PIN_FUNCTION(lid_beam_destroy, void(lid_beam *));
PIN_FUNCTION(lid_beam_combine, void(lid_beam *, const float *));
PIN_FUNCTION(lid_beam_texels, const float *(const lid_beam *));
PIN_FUNCTION(lid_beam_candela, float(const lid_beam *, float, float));
PIN_FUNCTION(lid_lamp_cookies, const lid_cookies *(const lid_lamp *));

/* The others are only reached through a pointer, one at a time, so they may grow at their end. */
Test(released_abi, structs_that_a_program_allocates_or_indexes_keep_their_size)
{
    cr_assert_eq(sizeof(lid_error), sizeof(ReleasedError));
    cr_assert_eq(sizeof(lid_tolerance), sizeof(ReleasedTolerance));
    cr_assert_eq(sizeof(lid_patch), sizeof(ReleasedPatch));
}

Test(released_abi, constants_keep_their_values)
{
    cr_assert_eq(LID_OK, 0);
    cr_assert_eq(LID_ERROR_IO, 1);
    cr_assert_eq(LID_ERROR_INPUT, 2);
    cr_assert_eq(LID_ERROR_VERSION, 3);
    cr_assert_eq(LID_ERROR_LIMIT, 4);
    cr_assert_eq(LID_ERROR_MEMORY, 5);
    cr_assert_eq(LID_TEXEL_HALF, 1);
    cr_assert_eq(LID_TEXEL_FLOAT, 2);
}
