/* The closed form of the golden lamp is in tests/programs/container/test_parts.py. */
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
    for (int node = 1; node < 40; node++) {
        Angles at = {-1 + 0.0125 * node, 0};
        double expected_cd = 0.5 * (1000 + 8 * at.h_deg) + 20000 * (node / 4 % 2);
        cr_assert_float_eq(headlamp_shown_candela(headlamp, weights, &(ImagerLights){0}, at),
                           expected_cd, 0.01 * expected_cd);
    }
    headlamp_close(headlamp);
    context_close(&context);
}
