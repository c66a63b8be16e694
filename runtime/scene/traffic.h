/* Where the other cars are at a given time. */
#ifndef LID_TRAFFIC_H
#define LID_TRAFFIC_H

#include "scene/scene.h"

/* Writes the cars within sight to `cars`, which must hold MAX_CARS. Returns their number. */
size_t traffic_at(const SceneSettings *settings, double time_s, Car *cars);

/* Where `car`, which was placed at `time_s`, will be `later_s` seconds after that. */
Car car_after(const SceneSettings *settings, const Car *car, double time_s, double later_s);

#endif
