/* Finds the roads at or near a point of the map, in a time that grows only with the logarithm of
 * the network's size. */
#ifndef LID_ROAD_INDEX_H
#define LID_ROAD_INDEX_H

#include "world/roads/road.h"

typedef struct RoadIndex {
    const RoadNetwork *network;
    LIST_OF(struct RoadPatch) patches;
    LIST_OF(struct PatchNode) nodes;
} RoadIndex;

/* The network must outlive the index. Free the index whatever this returns. */
bool road_index_build(RoadIndex *index, const RoadNetwork *network, lid_error *error);
void road_index_free(RoadIndex *index);

typedef struct RoadHit {
    const Roadway *road;
    const Lane *lane;
    double s_m, t_m;
    Vec3d point_m;     /* on the road's surface */
    double distance_m; /* from the point asked for, seen from above; 0 on the road */
} RoadHit;

/* The road surface at x, y. Where roads overlap, it is the one whose height is nearest to z. */
bool road_index_surface(const RoadIndex *index, Vec3d near_m, RoadHit *hit);

/* The nearest point of any road, seen from above. False if none is within reach. */
bool road_index_nearest(const RoadIndex *index, double x_m, double y_m, double reach_m,
                        RoadHit *hit);

#endif
