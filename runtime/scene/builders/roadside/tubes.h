/* Objects that are given by a line of tubes: gantries, and poles with arms. */
#ifndef LID_TUBES_H
#define LID_TUBES_H

#include "scene/builders/base/chunks.h"
#include "world/land.h"

void tube_add(Chunks *chunks, const RoadObject *object, const Land *land);

#endif
