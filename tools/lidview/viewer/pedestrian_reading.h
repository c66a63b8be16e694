/* How well our driver sees a pedestrian in the scene by our lamps, in the glare of the traffic. It
 * is the estimate of `lidpack reach`, so it holds for the legs as seen from the driver's seat,
 * wherever the camera stands and whatever part of the body is picked. */
#ifndef LID_PEDESTRIAN_READING_H
#define LID_PEDESTRIAN_READING_H

#include "simulation/legs.h"
#include "tools/lidview/viewer/viewer.h"

typedef struct PedestrianReading {
    bool is_pedestrian;
    double reflectance;
    const char *obstacle; /* why there is no estimate, or NULL */
    Stimulus stimulus;
    double level; /* NaN with no estimate */
} PedestrianReading;

/* `half` must still hold the scene that the surface was picked from. */
PedestrianReading pedestrian_reading_at(const Viewer *half, SurfacePoint surface);

#endif
