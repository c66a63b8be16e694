/* What other lamps do to our driver. Only the ground is in the way. */
#ifndef LID_SIMULATION_DAZZLE_H
#define LID_SIMULATION_DAZZLE_H

#include "simulation/camera.h"
#include "simulation/glare.h"

#define USUAL_AGE_YEARS 40

typedef struct DriverView {
    const WorldState *state;
    double age_years;
    double fog_per_m;
    Angles gaze; /* in the car's axes; 0, 0 is along the car */
} DriverView;

Eye driver_eye(double age_years);

typedef struct DazzlingBeam {
    double (*candela)(void *context, Angles at);
    void *context;
} DazzlingBeam;

void dazzle_add_lamp(Dazzle *dazzle, DriverView view, const WorldPose *lamp, DazzlingBeam beam);

/* All the other vehicles have this beam in their headlamps. */
Dazzle dazzle_of_traffic(DriverView view, DazzlingBeam beam);

#endif
