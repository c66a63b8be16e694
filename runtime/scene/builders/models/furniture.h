/* Models of what stands beside a road. Their proportions and colours are chosen by eye, and follow
 * no standard. Each stands on its pose's origin, and a front faces -x. */
#ifndef LID_FURNITURE_H
#define LID_FURNITURE_H

#include "scene/builders/models/shapes.h"
#include "world/roads/network.h"

/* The reflector is white on the near side of the road and amber on the far side. The one on the
 * back, for the other direction, has the other colour. */
void guide_post_add(Model *model, Pose pose, double height_m, bool is_near_side);

/* The arm reaches along y, to the luminaire. */
void lamp_post_add(Model *model, Pose pose, double height_m, double reach_m);

void conifer_add(Model *model, Pose pose, double height_m, double radius_m);
void broadleaf_add(Model *model, Pose pose, double height_m, double radius_m);
#define FOLIAGE matte(0.035, 0.065, 0.028)

/* The origin is the middle of the lower edge. Of `signal`, only the kind and the size are used. */
void sign_add(Model *model, Pose pose, const RoadSignal *signal);

/* A house with its ridge along its longer side. Its walls reach down to `footing_m`, below 0. */
void house_add(Model *model, Pose pose, vec3s size_m, double footing_m, Material walls);

/* Rows of windows on the wall that shape_add_wall builds between the same two feet. */
void windows_add(Model *model, Pose pose, vec3s from_m, vec3s to_m, double height_m);

#endif
