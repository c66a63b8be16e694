#include "world/built_in_road.h"

#include "base/road.h"

#include <string.h>

/* More than the longest and fastest drive that the options allow. */
#define LENGTH_M 1e9

/* Typical of a European country road. */
#define LINE_WIDTH_M 0.12
#define DASH_M 3.0
#define GAP_M 6.0
#define SHOULDER_M 0.55

double built_in_road_opposite_m(bool is_left_hand)
{
    return is_left_hand ? -LANE_WIDTH_M : LANE_WIDTH_M;
}

static bool add_lane(LaneSection *section, int id)
{
    bool is_shoulder = abs(id) == 2;
    if (!LIST_PUSH(section->lanes,
                   (Lane){.id = id, .kind = is_shoulder ? LANE_SHOULDER : LANE_DRIVING})) {
        return false;
    }
    Lane *lane = &section->lanes.items[section->lanes.count - 1];
    MarkLine line = {.width_m = LINE_WIDTH_M, .dash_m = DASH_M, .gap_m = id == 0 ? GAP_M : 0};
    Cubic width = {.a = is_shoulder ? SHOULDER_M : LANE_WIDTH_M};
    return (id == 0 || LIST_PUSH(lane->widths, width)) &&
           (is_shoulder || LIST_PUSH(lane->marks, (RoadMark){.line_count = 1, .lines = {line}}));
}

static bool lay_out(Roadway *road, const Drive *drive)
{
    PlanCurve curve = {
        .length_m = LENGTH_M, .kind = PLAN_ARC, .curvature_per_m = drive_curvature_per_m(drive)};
    Cubic centre_line = {.a = built_in_road_opposite_m(drive->is_left_hand) / 2};
    *road = (Roadway){.id = strdup("0"), .length_m = LENGTH_M, .is_left_hand = drive->is_left_hand};
    bool ok = road->id && LIST_PUSH(road->curves, curve) &&
              LIST_PUSH(road->lane_offset, centre_line) &&
              LIST_PUSH(road->sections, (LaneSection){0});
    for (int id = -2; ok && id <= 2; id++) {
        ok = add_lane(road->sections.items, id);
    }
    return ok;
}

bool built_in_road_create(RoadNetwork *network, const Drive *drive, lid_error *error)
{
    bool ok = LIST_PUSH(network->roads, (Roadway){0}) && lay_out(network->roads.items, drive);
    return ok ? network_finish(network, error) : lid_fail_memory(error);
}
