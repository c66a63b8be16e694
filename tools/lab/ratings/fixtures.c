#include "tools/lab/ratings/fixtures.h"

#include "formats/base/choice.h"
#include "formats/base/number.h"

/* The rule gives these places only in drawings, which we have not seen. They are unconfirmed: eyes
 * at the front, and mirrors at the rear. */
static const Fixtures usual = {
    .fronts = {[VEHICLE_CAR] = {{{0.4, 1.1}}, 1},
               [VEHICLE_TRUCK] = {{{0.4, 2.2}}, 1},
               [VEHICLE_MOTORCYCLE] = {{{0, 1.3}}, 1}},
    .rears = {[VEHICLE_CAR] = {{{0.9, 0.9}, {0, 1.2}, {-0.9, 0.9}}, 3},
              [VEHICLE_TRUCK] = {{{1.4, 2.2}, {-1.4, 2.2}}, 2},
              [VEHICLE_MOTORCYCLE] = {{{0.35, 1.15}, {-0.35, 1.15}}, 2}},
};

static bool add_photometer(Fixtures *fixtures, const char *text, lid_error *error)
{
    Span rest = span_of(text);
    int kind = choice_find("car|truck|motorcycle", span_take_until(&rest, ':'));
    int face = choice_find("front|rear", span_take_until(&rest, ':'));
    Photometer place = {0};
    if (kind < 0 || face < 0 || !number_parse(span_take_until(&rest, ','), &place.left_m) ||
        !number_parse(rest, &place.up_m) || fabs(place.left_m) > 10 || place.up_m < 0 ||
        place.up_m > 10) {
        return lid_fail(error, NULL, 0,
                        "--photometer takes car|truck|motorcycle:front|rear:LEFT,UP, each within "
                        "10 m, not \"%.60s\"",
                        text);
    }
    Photometers *photometers = face == 0 ? &fixtures->fronts[kind] : &fixtures->rears[kind];
    if (photometers->count == MOST_PHOTOMETERS) {
        return lid_fail(error, NULL, 0, "a face of a fixture takes at most %d photometers",
                        MOST_PHOTOMETERS);
    }
    photometers->items[photometers->count++] = place;
    return true;
}

bool fixtures_create(Fixtures *fixtures, TextList texts, lid_error *error)
{
    *fixtures = (Fixtures){0};
    for (size_t i = 0; i < texts.count; i++) {
        if (!add_photometer(fixtures, texts.items[i], error)) {
            return false;
        }
    }
    for (size_t kind = 0; kind < FIXTURE_KINDS; kind++) {
        fixtures->fronts[kind] =
            fixtures->fronts[kind].count > 0 ? fixtures->fronts[kind] : usual.fronts[kind];
        fixtures->rears[kind] =
            fixtures->rears[kind].count > 0 ? fixtures->rears[kind] : usual.rears[kind];
    }
    return true;
}

static void state_at(const void *approach, double time_s, WorldState *state)
{
    *state = (WorldState){.time_s = time_s};
    world_state_approach(state, approach);
}

StateSource approach_states(const Approach *approach)
{
    return (StateSource){state_at, approach};
}
