/* The closed form of the golden lamp is in tests/programs/colour_lamps.py. */
#include "core/lid_colour.h"
#include "tests/library/golden.h"

/* Its sources are amber, fringe, plain and white. */
static lid_xyz light_at(const char *path, const float *weights, float h_deg, float v_deg)
{
    lid_lamp *lamp = golden_open(path);
    lid_colour_beam *beam = lid_colour_beam_create(lamp);
    cr_assert_not_null(beam);
    cr_assert_eq(lid_colour_beam_set_frame(beam, 0, NULL), LID_ERROR_INPUT, "it has no imager");
    lid_colour_beam_combine(beam, weights);
    lid_xyz light = lid_colour_beam_at(beam, h_deg, v_deg);
    lid_colour_beam_destroy(beam);
    lid_close(lamp);
    return light;
}

Test(colour, two_sources_add_in_x_y_and_z)
{
    lid_xyz light = light_at(COLOUR_PATH, (const float[]){1, 0, 0, 0.5f}, 0, 0);
    cr_assert_float_eq(light.x_cd, 2000 * (0.575 / 0.415 + 0.33 / 0.34), 4);
    cr_assert_float_eq(light.y_cd, 4000, 4);
    cr_assert_float_eq(light.z_cd, 2000 * (0.01 / 0.415 + 0.33 / 0.34), 4);
    cr_assert_eq(light.unknown_cd, 0);
}

Test(colour, a_source_changes_colour_over_angle)
{
    lid_xy xy;
    cr_assert(lid_xyz_chromaticity(light_at(COLOUR_PATH, (const float[]){0, 1, 0, 0}, 5, -2), &xy));
    cr_assert_float_eq(xy.x, 0.376, 2e-4);
    cr_assert_float_eq(xy.y, 0.375, 2e-4);
}

Test(colour, darkness_and_light_of_unknown_colour_have_no_chromaticity)
{
    lid_xy xy;
    const float all[] = {1, 1, 1, 1};
    lid_xyz light = light_at(COLOUR_PATH, all, 0, 0);
    cr_assert_float_eq(light.unknown_cd, 500, 0.5);
    cr_assert_not(lid_xyz_chromaticity(light, &xy));
    cr_assert_not(lid_xyz_chromaticity(light_at(COLOUR_PATH, all, 40, 0), &xy));
    light = light_at(EXACT_PATH, all, 0, 0);
    cr_assert(light.unknown_cd > 0 && light.y_cd == 0);
}

Test(colour, the_sources_colours_are_kept_exactly)
{
    lid_lamp *lamp = golden_open(COLOUR_PATH);
    const lid_colour *colours = lid_lamp_colours(lamp);
    cr_assert(colours[0].kind == LID_COLOUR_UNIFORM && colours[0].xy.x == 0.575);
    cr_assert(colours[1].kind == LID_COLOUR_OVER_ANGLE && colours[2].kind == LID_COLOUR_UNKNOWN);
    cr_assert_eq(lid_source_count(lid_lamp_colour_excess(lamp)), 2);
    lid_close(lamp);
    lamp = golden_open(EXACT_PATH);
    cr_assert(!lid_lamp_colours(lamp) && !lid_lamp_colour_excess(lamp));
    lid_close(lamp);
}
