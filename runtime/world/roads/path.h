/* A way to drive along lane centres, through sections, roads and junctions. Distances along it are
 * true lengths on the lane's centre, slopes included, from the place where it was asked to start.
 * It also reaches back from there, to negative distances. Where its lane ends, or the route needs
 * another, it changes lanes smoothly beforehand. */
#ifndef LID_PATH_H
#define LID_PATH_H

#include "world/roads/road.h"

typedef struct LanePlace {
    const Roadway *road;
    int lane;
    double s_m;
} LanePlace;

/* The stretch of a path in one lane of one section. */
typedef struct PathLeg {
    const Roadway *road;
    const LaneSection *section;
    const Lane *lane;
    bool is_forwards; /* towards growing s */
    double start_m, end_m;
    size_t first_knot, knot_count;
} PathLeg;

typedef struct Path {
    LIST_OF(PathLeg) legs;
    LIST_OF(struct PathKnot) knots;
    LIST_OF(struct LaneChange) changes;
    double start_m, end_m; /* start_m <= 0 <= end_m */
    double loop_m;         /* if not 0, the last loop_m of the path repeat for ever */
    bool is_ring;          /* the whole path is that loop, so it repeats backwards too */
} Path;

/* Reads "ROAD,LANE,S". NULL gives the start of the longest driving lane: of the route's first road,
 * in the direction of its second, if `route` is not NULL. Errors name no file. */
bool path_find_place(const RoadNetwork *network, const char *place, const char *route,
                     LanePlace *found, lid_error *error);

/* Goes the way that the lane's traffic goes. `route` is "ROAD,ROAD,..." or NULL; it may leave out
 * the first road and those inside junctions. After the route, the path takes the straightest way,
 * until it ends or meets itself. Free the path whatever this returns. */
bool path_build(Path *path, const RoadNetwork *network, LanePlace place, const char *route,
                lid_error *error);
void path_free(Path *path);

typedef struct PathPoint {
    WorldPose axes; /* on the lane's centre, facing the way of travel, tilted with the surface */
    LanePlace place;
    double t_m;
    bool is_forwards;
} PathPoint;

/* Past an end that is no loop, the point stays at that end. */
PathPoint path_at(const Path *path, double distance_m);
bool path_covers(const Path *path, double distance_m);

/* The point abreast of that one in the nearest driving lane that goes the other way, facing that
 * way. In a junction it is on the road that joins the same two roads the other way round. False
 * where there is none, as on a one-way road. */
bool path_opposite_at(const Path *path, const RoadNetwork *network, double distance_m,
                      PathPoint *point);

#endif
