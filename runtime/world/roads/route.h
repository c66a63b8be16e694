/* Chooses the lanes of a path: along a route, and then the straightest way. */
#ifndef LID_ROUTE_H
#define LID_ROUTE_H

#include "world/roads/lane_links.h"

typedef struct LaneChain {
    LIST_OF(LaneRun) runs;
    bool is_loop;
    size_t loop_start; /* the run that follows the last one, in a loop */
} LaneChain;

/* `route` is "ROAD,ROAD,..." or NULL. Free runs.items whatever this returns. */
bool route_follow(const RoadNetwork *network, LaneRun first, const char *route, LaneChain *chain,
                  lid_error *error);

/* The road whose id is the first `size` bytes of `name`, or NULL with an error. */
const Roadway *route_find_road(const RoadNetwork *network, const char *name, size_t size,
                               lid_error *error);

#endif
