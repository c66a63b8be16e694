/* The meshes of the roads: lanes, marks, kerbs, verges and bridges. */
#ifndef LID_ROAD_MESH_H
#define LID_ROAD_MESH_H

#include "scene/builders/base/districts.h"
#include "world/land.h"

/* Adds the section whose first grid is `first`. Without a land, its verges are a level plain out to
 * the horizon. Both functions return false when out of memory. */
bool road_mesh_add_section(Chunks *chunks, const Paving *paving, const Land *land, size_t first);

/* Adds each section to a district, with the index of its first grid as the item. */
bool road_mesh_plan(Districts *districts, const Paving *paving);

#endif
