#include "world/roads/network.h"

#include <string.h>

static int compare_lanes(const void *a, const void *b)
{
    int left = ((const Lane *)a)->id;
    int right = ((const Lane *)b)->id;
    return (left > right) - (left < right);
}

static bool section_finish(LaneSection *section)
{
    bool has_centre = false;
    section->centre = 0;
    for (size_t i = 0; i < section->lanes.count; i++) {
        has_centre |= section->lanes.items[i].id == 0;
        section->centre += section->lanes.items[i].id < 0;
    }
    if (!has_centre && !LIST_PUSH(section->lanes, (Lane){0})) {
        return false;
    }
    qsort(section->lanes.items, section->lanes.count, sizeof(Lane), compare_lanes);
    section->lanes.items[section->centre].kind = LANE_NONE;
    return true;
}

bool road_finish(Roadway *road, lid_error *error)
{
    for (size_t i = 0; i < road->curves.count; i++) {
        if (!plan_curve_finish(&road->curves.items[i])) {
            return lid_fail_memory(error);
        }
    }
    for (size_t i = 0; i < road->sections.count; i++) {
        LaneSection *section = &road->sections.items[i];
        double end_m = i + 1 < road->sections.count ? section[1].s_m : road->length_m;
        section->s_m = fmin(section->s_m, road->length_m);
        section->end_m = CLAMP(end_m, section->s_m, road->length_m);
        if (!section_finish(section)) {
            return lid_fail_memory(error);
        }
    }
    return true;
}

bool network_finish(RoadNetwork *network, lid_error *error)
{
    for (size_t i = 0; i < network->roads.count; i++) {
        if (!road_finish(&network->roads.items[i], error)) {
            return false;
        }
    }
    return true;
}

static void section_free(LaneSection *section)
{
    for (size_t i = 0; i < section->lanes.count; i++) {
        Lane *lane = &section->lanes.items[i];
        free(lane->widths.items);
        free(lane->borders.items);
        free(lane->heights.items);
        free(lane->marks.items);
    }
    free(section->lanes.items);
}

void road_free(Roadway *road)
{
    for (size_t i = 0; i < road->curves.count; i++) {
        free(road->curves.items[i].knots.items);
    }
    for (size_t i = 0; i < road->shapes.count; i++) {
        free(road->shapes.items[i].heights.items);
    }
    for (size_t i = 0; i < road->sections.count; i++) {
        section_free(&road->sections.items[i]);
    }
    for (size_t i = 0; i < road->objects.count; i++) {
        free(road->objects.items[i].corners.items);
    }
    free(road->id);
    free(road->curves.items);
    free(road->elevation.items);
    free(road->banking.items);
    free(road->lane_offset.items);
    free(road->crossfall_left.items);
    free(road->crossfall_right.items);
    free(road->shapes.items);
    free(road->sections.items);
    free(road->objects.items);
    free(road->signals.items);
    *road = (Roadway){0};
}

void network_free(RoadNetwork *network)
{
    for (size_t i = 0; i < network->roads.count; i++) {
        road_free(&network->roads.items[i]);
    }
    for (size_t i = 0; i < network->junctions.count; i++) {
        free(network->junctions.items[i].id);
        free(network->junctions.items[i].connections.items);
    }
    free(network->roads.items);
    free(network->junctions.items);
    *network = (RoadNetwork){0};
}

void network_keep_left(RoadNetwork *network)
{
    for (size_t i = 0; i < network->roads.count; i++) {
        network->roads.items[i].is_left_hand = true;
    }
}

const Roadway *network_find_road(const RoadNetwork *network, const char *id)
{
    for (size_t i = 0; i < network->roads.count; i++) {
        const Roadway *road = &network->roads.items[i];
        if (road->id && strcmp(road->id, id) == 0) {
            return road;
        }
    }
    return NULL;
}
