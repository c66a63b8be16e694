/* Points, axes and lanes of one finished road. An s beyond either end continues the road: an arc
 * goes on round, and any other curve straight on. */
#ifndef LID_WORLD_ROAD_H
#define LID_WORLD_ROAD_H

#include "world/roads/network.h"

/* A cut across the road at one s. Make it once, and take many points from it. */
typedef struct RoadCut {
    const Roadway *road;
    const LaneSection *section;
    double s_m;
    double heading_rad, banking_rad;
    double curvature_per_m, slope; /* of the reference line */
    WorldPose axes; /* on the reference line, facing growing s, with its slope and banking */
} RoadCut;

RoadCut road_cut(const Roadway *road, double s_m);

/* With a given section's lanes, as a mesh needs at the section's very end. */
RoadCut road_cut_in(const Roadway *road, const LaneSection *section, double s_m);

const LaneSection *road_section_at(const Roadway *road, double s_m);
const Lane *section_lane(const LaneSection *section, int id); /* or NULL */

/* Whether the lane's traffic goes towards growing s. */
bool lane_runs_forwards(const Roadway *road, const Lane *lane);

/* The t of a lane's edges. Both are the lane offset for lane 0. */
typedef struct LaneEdges {
    double inner_m, outer_m;
} LaneEdges;

LaneEdges cut_lane_edges(const RoadCut *cut, const Lane *lane);

double cut_lane_centre(const RoadCut *cut, const Lane *lane);

/* The t of the outer edges of the outermost lanes, of any kind. */
typedef struct RoadSpan {
    double right_m, left_m;
} RoadSpan;

RoadSpan cut_span(const RoadCut *cut);

/* The lane that holds t, or beside the road the outermost lane on that side. */
const Lane *cut_lane_at(const RoadCut *cut, double t_m);

/* Whether t is in a driving lane. */
bool cut_is_driven_at(const RoadCut *cut, double t_m);

/* The surface at t, with banking, shape, crossfall, level lanes and lane heights. Where two lanes
 * meet in a step, cut_lane_point gives the named lane's side of it. */
Vec3d cut_point(const RoadCut *cut, double t_m);
Vec3d cut_lane_point(const RoadCut *cut, const Lane *lane, double t_m);

/* The surface without the lanes' heights. The heights of objects and signs count from here. */
Vec3d cut_base_point(const RoadCut *cut, double t_m);

Vec3d road_point(const Roadway *road, double s_m, double t_m);

/* On the surface and tangent to it, facing growing s at a constant t. */
WorldPose road_axes(const Roadway *road, double s_m, double t_m);

/* The same on a lane's centre, facing along the lane towards growing s. */
WorldPose road_lane_axes(const Roadway *road, const LaneSection *section, const Lane *lane,
                         double s_m);

/* Values of s from the section's start to its end, both included, between which straight lines
 * follow every lane edge within `tolerance_m`. No step is longer than `longest_step_m`. They are
 * appended to `stations`. False if memory runs out. */
typedef LIST_OF(double) Stations;
bool section_stations(const Roadway *road, const LaneSection *section, double tolerance_m,
                      double longest_step_m, Stations *stations);

#endif
