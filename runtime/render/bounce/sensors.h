/* Bounce light for still pictures, after Banquero and Leone. It is a form of irradiance caching
 * in screen space. A sensor is a pixel at which the indirect illuminance is computed. Sensors
 * start on a coarse grid, more are added where their readings or surfaces differ, and the other
 * pixels are interpolated. In the paper a sensor renders a small image. A headlamp's bright spot
 * would cover only a few texels of that, which makes the readings noisy. So our sensors cast a
 * shadow ray to each virtual point light instead. */
#ifndef LID_SENSORS_H
#define LID_SENSORS_H

#include "render/pipeline/pass.h"

typedef struct Sensors Sensors;

/* Asks the GPU for the main view's G-buffer, and for the VPLs' maps, which it draws into `map`.
 * NULL when out of memory. */
Sensors *sensors_create(Pipeline *pipeline, View *map, const Shot *shot);
void sensors_destroy(Sensors *sensors);

/* Whether sensors_refine would have to wait for the GPU. */
bool sensors_must_wait(const Sensors *sensors);

/* Adds a batch of sensors, in the scene that they were made for. Returns the illuminance so far, as
 * RGB with the bottom row first, or NULL when out of memory. */
const float *sensors_refine(Sensors *sensors, const Scene *scene);
BounceProgress sensors_progress(const Sensors *sensors);

#endif
