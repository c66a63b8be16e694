/* Lines of sight over the ground: the roads and the land. Objects and vehicles hide nothing. */
#ifndef LID_SIGHT_H
#define LID_SIGHT_H

#include "world/roads/space.h"

struct Land;

/* Whether the ground lies between the two points. NULL stands for the plane z = 0. */
bool sight_is_blocked(const struct Land *land, Vec3d from_m, Vec3d to_m);

#endif
