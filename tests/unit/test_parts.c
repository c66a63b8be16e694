/* The closed form of the golden lamp is in tests/programs/container/test_layered_files.py. */
#include "tests/unit/support.h"
#include "tools/lidview/viewer/headlamp.h"
#include "tools/lidview/window/context.h"

Test(readout, the_candela_under_the_pointer_is_as_sharp_as_the_picture)
{
    Context context;
    MUST(context_open_hidden(&context, &error));
    HeadlampRequest request = {.path = "tests/golden/v1-parts.lid"};
    Headlamp *headlamp = NULL;
    MUST((headlamp = headlamp_open(&request, COMBINER_CPU, &error)) != NULL);
    const float weights[] = {0.5f, 1};
    Beam *beam = beam_pool_set(&headlamp->pool, BEAM_LEFT, &(BeamSetting){.weights = weights});
    for (int node = 1; node < 40; node++) {
        Angles at = {-1 + 0.0125 * node, 0};
        double expected_cd = 0.5 * (1000 + 8 * at.h_deg) + 20000 * (node / 4 % 2);
        cr_assert_float_eq(beam_candela(beam, at), expected_cd, 0.01 * expected_cd);
        beam_split_by_source(beam, at, headlamp->sources_cd);
        cr_assert_float_eq(headlamp->sources_cd[1], node / 4 % 2 ? 20000 : 0, 200);
    }
    headlamp_close(headlamp);
    context_close(&context);
}

Test(parts, each_has_its_own_grid_and_their_beams_add_up_to_the_lamp)
{
    lid_lamp *lamp = NULL;
    MUST((lamp = lid_open("tests/golden/v1-parts.lid", &error)) != NULL);
    cr_assert_eq(lid_part_count(lamp), 2);
    cr_assert_null(lid_part_at(lamp, 2));
    const double steps_deg[] = {2, 0.0125};
    const double expected_cd[] = {0.5 * (1000 - 8 * 0.35), 20000};
    for (size_t i = 0; i < 2; i++) {
        const lid_lamp *part = lid_part_at(lamp, i);
        cr_assert_eq(lid_part_count(part), 0);
        cr_assert_float_eq(lid_lamp_grid(part)->h_step_deg, steps_deg[i], 1e-9);
        lid_beam *beam = lid_beam_create(part);
        lid_beam_combine(beam, (const float[]){0.5f, 1});
        cr_assert_float_eq(lid_beam_candela(beam, -0.35f, 0), expected_cd[i],
                           0.01 * expected_cd[i]);
        lid_beam_destroy(beam);
    }
    lid_close(lamp);
}
