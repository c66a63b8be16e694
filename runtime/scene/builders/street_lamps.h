/* Luminaires along the near side of our way: on poles, or under a tunnel's ceiling. */
#ifndef LID_STREET_LAMPS_H
#define LID_STREET_LAMPS_H

#include "scene/builders/base/along.h"

/* The model that all poles share. Zeroed at first. */
typedef struct LampPole {
    Model model;
    double height_m;
} LampPole;

void street_lamps_add(LampPole *pole, const Site *site, const RoadIndex *index);

/* How far ahead the row of lamps goes. */
double street_lamps_reach_m(const SceneSettings *settings);

/* Whether the lamps are so close together that MAX_STREET_LAMPS ends the row early. The user should
 * be told, because the road beyond is then dark. */
bool street_lamps_end_early(const SceneSettings *settings);

#endif
