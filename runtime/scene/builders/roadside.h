/* What stands beside the road: marker posts, a sign, a pedestrian, target boards and trees. */
#ifndef LID_ROADSIDE_H
#define LID_ROADSIDE_H

#include "scene/scene.h"

void roadside_add(Scene *scene);

#endif
