/* The meshes of the roads: lanes, marks, kerbs, verges and bridges. */
#ifndef LID_ROAD_MESH_H
#define LID_ROAD_MESH_H

#include "scene/builders/base/chunks.h"
#include "world/land.h"

/* Without a land, the verges are a level plain out to the horizon. False when out of memory. */
bool road_mesh_build(Chunks *chunks, const Paving *paving, const Land *land);

#endif
