/* Other cars: where they are at a time, and what they look like. */
#ifndef LID_TRAFFIC_H
#define LID_TRAFFIC_H

#include "scene/scene.h"

/* Those that are in sight, into `cars`, which has room for MAX_CARS. Gives how many. */
size_t traffic_at(const SceneSettings *settings, double time_s, Car *cars);

/* The same car a little later. */
Car car_after(const SceneSettings *settings, const Car *car, double time_s, double later_s);

#endif
