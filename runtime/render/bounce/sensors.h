/* Bounce light for stills, after Banquero and Leone: sensors on a coarse grid of the picture, more
 * where their readings or their surfaces differ, and the rest interpolated.
 *
 * The paper's sensor is a small camera. A headlamp's pool of light is a few texels in such a
 * picture, and its readings are then noise. Ours looks straight at what sends light, by a ray to
 * each. */
#ifndef LID_SENSORS_H
#define LID_SENSORS_H

#include "render/pipeline/pass.h"

typedef struct Sensors Sensors;

/* For the G-buffer as it now is. NULL when out of memory. */
Sensors *sensors_create(Pipeline *pipeline, View *map, const Frame *frame);
void sensors_destroy(Sensors *sensors);

/* Does a part of the work, and gives the lux so far: RGB, with the lowest row first. */
const float *sensors_refine(Sensors *sensors);
BounceProgress sensors_progress(const Sensors *sensors);

#endif
