/* Objects that are given by their corners: prisms on an outline, and walls and rails on a line. */
#ifndef LID_WALLS_H
#define LID_WALLS_H

#include "scene/builders/base/chunks.h"
#include "world/land.h"

void outline_add(Chunks *chunks, const RoadObject *object, const Land *land);
void strip_add(Chunks *chunks, const RoadObject *object, const Land *land);

#endif
