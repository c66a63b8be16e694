/* The objects and signs of a road file, as simple shapes. */
#ifndef LID_OBJECTS_H
#define LID_OBJECTS_H

#include "scene/builders/base/districts.h"
#include "world/land.h"

/* Adds each road to a district, with its index as the item. Both functions return false when out of
 * memory. */
bool objects_plan(Districts *districts, const RoadNetwork *network);
bool objects_build(Chunks *chunks, const World *world, size_t road_index);

#endif
