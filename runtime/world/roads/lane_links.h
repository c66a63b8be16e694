/* Which lanes follow a lane: by the file's links, or where those are missing, by which lanes meet.
 */
#ifndef LID_LANE_LINKS_H
#define LID_LANE_LINKS_H

#include "world/roads/road.h"

/* One lane of one section, and the way that it is travelled. */
typedef struct LaneRun {
    const Roadway *road;
    const LaneSection *section;
    const Lane *lane;
    bool is_forwards;        /* towards growing s */
    bool is_against_traffic; /* to find where the traffic comes from */
} LaneRun;

/* On the lane's centre, facing the way of travel. */
WorldPose run_pose(const LaneRun *run, double s_m);
WorldPose run_entry(const LaneRun *run);
WorldPose run_exit(const LaneRun *run);

bool run_is_drivable(const LaneRun *run); /* a driving lane, whose traffic goes the right way */
bool run_ends_road(const LaneRun *run);

enum {
    MAX_NEXT_RUNS = 16
};

typedef struct NextRuns {
    LaneRun items[MAX_NEXT_RUNS];
    size_t count;
} NextRuns;

/* With `may_change_lane`, a lane that ends is followed by the nearest that goes on. */
NextRuns runs_after(const RoadNetwork *network, const LaneRun *run, bool may_change_lane);

#endif
