/* The model of another car. */
#ifndef LID_CAR_H
#define LID_CAR_H

#include "scene/scene.h"

/* Adds its body, its headlamps and its tail lights. */
void car_add(Scene *scene, const Car *car);

#endif
