/* An iterator over objects that stand along the road at a fixed spacing, without end. */
#ifndef LID_REPEAT_H
#define LID_REPEAT_H

#include "scene/scene.h"

/* Objects are kept this far behind our car, so that the side view still shows them. */
#define REPEAT_BEHIND_M 30.0

/* Set the first three fields, and leave the others zero. */
typedef struct Repeat {
    double first_m, period_m;
    double reach_m; /* how far ahead objects are drawn */
    long number;    /* of the current object; it keeps its number as we drive */
    double ahead_m; /* of the current object */
    bool started;
} Repeat;

/* Moves to the next object. Returns false when there is none left within reach. */
bool repeat_next(Repeat *repeat, const Road *road);

#endif
