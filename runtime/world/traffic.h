/* The made-up traffic of a drive with no log. */
#ifndef LID_WORLD_TRAFFIC_H
#define LID_WORLD_TRAFFIC_H

#include "world/way.h"
#include "world/world.h"

/* Adds the cars within sight to a state that has its time and our car. */
void traffic_add(WorldState *state, const Way *way, const Drive *drive);

#endif
