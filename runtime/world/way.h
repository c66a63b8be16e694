/* The lane that we follow and the one that comes against it, by the distance from our start. */
#ifndef LID_WAY_H
#define LID_WAY_H

#include "world/roads/path.h"

typedef struct Way {
    const RoadNetwork *network;
    const Path *path; /* NULL on the built-in road */
} Way;

/* Each faces the way that its lane's traffic goes. They return false beyond the way's ends, where
 * our lane's pose stays at that end, and where no lane comes against us. */
bool way_at(const Way *way, double distance_m, WorldPose *pose);
bool way_opposite_at(const Way *way, double distance_m, WorldPose *pose);

bool way_has_opposite(const Way *way); /* anywhere ahead of our start */

double way_curvature_per_m(const Way *way, double distance_m); /* positive to the left */
bool way_is_left_hand(const Way *way, double distance_m);

/* The distance at which the way ends, and the length of one lap. INFINITY where there is none. */
double way_end_m(const Way *way);
double way_lap_m(const Way *way);

/* A curvature is the turn from this far behind to this far ahead, over that distance. It is about
 * a car's length, which smooths over the kinks that files have where two pieces of road meet. */
#define CURVATURE_REACH_M 4.0

#endif
