/* Where a path starts: the place that the user names, or the start of the longest driving lane. */
#include "world/roads/path.h"
#include "world/roads/route.h"

#include <string.h>

/* The user may round the road's length up. */
#define END_TOLERANCE_M 0.01

static const char *comma_before(const char *start, const char *end)
{
    while (end > start) {
        if (*--end == ',') {
            return end;
        }
    }
    return NULL;
}

static bool check_place(LanePlace *place, lid_error *error)
{
    const Roadway *road = place->road;
    if (!(place->s_m >= 0 && place->s_m <= road->length_m + END_TOLERANCE_M)) {
        return lid_fail(error, NULL, 0, "road %.60s runs from s = 0 to %.2f m, so not to %g",
                        road->id, road->length_m, place->s_m);
    }
    place->s_m = fmin(place->s_m, road->length_m);
    const LaneSection *section = road_section_at(road, place->s_m);
    if (place->lane == 0) {
        return lid_fail(error, NULL, 0,
                        "lane 0 has no width; the lanes are -1, -2, ... on the right and 1, 2, ... "
                        "on the left");
    }
    return section_lane(section, place->lane) ||
           lid_fail(error, NULL, 0, "road %.60s has no lane %d at s = %g, only %d to %d", road->id,
                    place->lane, place->s_m, section->lanes.items[0].id,
                    section->lanes.items[section->lanes.count - 1].id);
}

/* The text is parsed from the right, since a road's id may hold a comma. */
static bool parse_place(const RoadNetwork *network, const char *text, LanePlace *place,
                        lid_error *error)
{
    const char *before_s = strrchr(text, ',');
    const char *before_lane = before_s ? comma_before(text, before_s) : NULL;
    char *lane_end = NULL;
    char *s_end = NULL;
    long lane = before_lane ? strtol(before_lane + 1, &lane_end, 10) : 0;
    double s_m = before_lane ? strtod(before_s + 1, &s_end) : 0;
    if (!before_lane || lane_end != before_s || lane_end == before_lane + 1 ||
        s_end == before_s + 1 || *s_end != '\0' || lane < INT16_MIN || lane > INT16_MAX) {
        return lid_fail(error, NULL, 0, "a place is ROAD,LANE,S, such as 1,-1,20, not \"%.60s\"",
                        text);
    }
    const Roadway *road = route_find_road(network, text, (size_t)(before_lane - text), error);
    *place = (LanePlace){road, (int)lane, s_m};
    return road && check_place(place, error);
}

/* The same driving lane in the next or the previous section of its road, or NULL. */
static const Lane *lane_beyond(const LaneRun *run, bool at_higher_s)
{
    LaneRun towards = {run->road, run->section, run->lane, at_higher_s};
    if (run_ends_road(&towards)) {
        return NULL;
    }
    int link = at_higher_s ? run->lane->successor : run->lane->predecessor;
    const Lane *lane =
        section_lane(run->section + (at_higher_s ? 1 : -1), link ? link : run->lane->id);
    return lane && lane->kind == LANE_DRIVING ? lane : NULL;
}

static double length_from(LaneRun run)
{
    double length_m = run.section->end_m - run.section->s_m;
    for (const Lane *lane; (lane = lane_beyond(&run, run.is_forwards));) {
        run.lane = lane;
        run.section += run.is_forwards ? 1 : -1;
        length_m += run.section->end_m - run.section->s_m;
    }
    return length_m;
}

typedef struct Start {
    LaneRun run;
    bool follows_route;
    double length_m;
} Start;

/* Of equal lanes the one towards growing s wins, and then the one nearest the oncoming traffic. */
static bool is_better(const Start *start, const Start *best)
{
    if (!best->run.lane || start->follows_route != best->follows_route) {
        return !best->run.lane || start->follows_route;
    }
    if (fabs(start->length_m - best->length_m) > 1e-6) {
        return start->length_m > best->length_m;
    }
    if (start->run.is_forwards != best->run.is_forwards) {
        return start->run.is_forwards;
    }
    return abs(start->run.lane->id) < abs(best->run.lane->id);
}

static bool can_follow(const RoadNetwork *network, LaneRun run, const char *route)
{
    LaneChain chain;
    bool can = route_follow(network, run, route, &chain, NULL);
    free(chain.runs.items);
    return can;
}

static void consider_road(const RoadNetwork *network, const Roadway *road, const char *route,
                          Start *best)
{
    for (size_t i = 0; i < road->sections.count; i++) {
        const LaneSection *section = &road->sections.items[i];
        for (size_t j = 0; j < section->lanes.count; j++) {
            const Lane *lane = &section->lanes.items[j];
            LaneRun run = {road, section, lane, lane_runs_forwards(road, lane)};
            if (lane->kind == LANE_DRIVING && !lane_beyond(&run, !run.is_forwards)) {
                Start start = {run, route && can_follow(network, run, route), length_from(run)};
                *best = is_better(&start, best) ? start : *best;
            }
        }
    }
}

/* Where a section ends, its s already belongs to the next one. So this is just inside. */
static LanePlace place_at_entry(LaneRun run)
{
    while (run.section->end_m == run.section->s_m && lane_beyond(&run, run.is_forwards)) {
        run.lane = lane_beyond(&run, run.is_forwards);
        run.section += run.is_forwards ? 1 : -1;
    }
    double s_m = run.is_forwards ? run.section->s_m : run.section->end_m;
    if (road_section_at(run.road, s_m) != run.section) {
        s_m = nextafter(s_m, 0);
    }
    return (LanePlace){run.road, run.lane->id, s_m};
}

bool path_find_place(const RoadNetwork *network, const char *place, const char *route,
                     LanePlace *found, lid_error *error)
{
    if (place) {
        return parse_place(network, place, found, error);
    }
    Start best = {0};
    if (route) {
        const Roadway *road = route_find_road(network, route, strcspn(route, ","), error);
        if (!road) {
            return false;
        }
        consider_road(network, road, route, &best);
    }
    for (size_t i = 0; !route && i < network->roads.count; i++) {
        consider_road(network, &network->roads.items[i], NULL, &best);
    }
    if (!best.run.lane) {
        return lid_fail(error, NULL, 0, "%s no driving lane; name another kind with --place",
                        route ? "the route's first road has" : "there is");
    }
    *found = place_at_entry(best.run);
    return true;
}
