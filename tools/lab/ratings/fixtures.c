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

/* The world's origin is in our lane beside the vehicle's near face, with x along the lane. */
static WorldPose pose_in_our_lane(const Approach *approach, double along_m)
{
    double curvature = approach->curvature_per_m;
    double turn_rad = curvature * along_m;
    Vec3d origin_m = curvature == 0
                         ? (Vec3d){along_m, 0, 0}
                         : (Vec3d){sin(turn_rad) / curvature, (1 - cos(turn_rad)) / curvature, 0};
    return world_pose_from(origin_m, (Attitude){.heading_rad = turn_rad});
}

static void state_at(const void *context, double time_s, WorldState *state)
{
    const Approach *approach = context;
    double ahead_m = approach->start_m - approach->speed_m_s * time_s;
    VehicleSize size = vehicle_usual_size(approach->kind);
    WorldPose pose = world_pose_from(
        (Vec3d){approach->is_oncoming ? 0 : size.length_m, approach->left_m, 0}, (Attitude){0});
    *state = (WorldState){.time_s = time_s,
                          .car = pose_in_our_lane(approach, -ahead_m),
                          .travelled_m = approach->speed_m_s * time_s,
                          .curvature_per_m = approach->curvature_per_m,
                          .vehicle_count = 1};
    state->vehicles[0] = (Vehicle){.kind = approach->kind,
                                   .size = size,
                                   .layout = vehicle_layout(approach->kind, size, false),
                                   .pose = approach->is_oncoming ? world_pose_reversed(pose) : pose,
                                   .is_oncoming = approach->is_oncoming,
                                   .ahead_m = ahead_m};
}

StateSource approach_states(const Approach *approach)
{
    return (StateSource){state_at, approach};
}

Vec3d approach_photometer(const Approach *approach, Photometer photometer)
{
    return (Vec3d){0, approach->left_m + (approach->is_oncoming ? -1 : 1) * photometer.left_m,
                   photometer.up_m};
}
