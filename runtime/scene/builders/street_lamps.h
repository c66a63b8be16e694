/* Luminaires along the right side of the road: on poles, or under a tunnel's ceiling. */
#ifndef LID_STREET_LAMPS_H
#define LID_STREET_LAMPS_H

#include "scene/scene.h"

void street_lamps_add(Scene *scene);

/* How far ahead the row of lamps goes. */
double street_lamps_reach_m(const SceneSettings *settings);

/* Whether the lamps are so close together that MAX_STREET_LAMPS ends the row early. The user should
 * be told, because the road beyond is then dark. */
bool street_lamps_end_early(const SceneSettings *settings);

#endif
