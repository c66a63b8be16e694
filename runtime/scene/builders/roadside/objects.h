/* The objects and signs of a road file, as simple shapes. */
#ifndef LID_OBJECTS_H
#define LID_OBJECTS_H

#include "scene/builders/base/chunks.h"
#include "world/land.h"

/* False when out of memory. */
bool objects_build(Chunks *chunks, const RoadNetwork *network, const Land *land);

#endif
