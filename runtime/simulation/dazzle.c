#include "simulation/dazzle.h"

#include "base/maths.h"

Eye driver_eye(double age_years)
{
    return (Eye){age_years, .pigmentation = 0.5, .adaptation_cd_m2 = 1};
}

void dazzle_add_lamp(Dazzle *dazzle, DriverView view, const WorldPose *lamp, DazzlingBeam beam)
{
    WorldPose eyes = view.state->car;
    eyes.origin_m = world_pose_point(&eyes, our_eyes_m(view.state->is_left_hand));
    double cd = beam.candela(beam.context, angles_seen_from(lamp, eyes.origin_m));
    if (cd <= 0 || state_hides(view.state, lamp->origin_m, eyes.origin_m)) {
        return;
    }
    Eye eye = driver_eye(view.age_years);
    double distance_m = vec3d_distance(lamp->origin_m, eyes.origin_m);
    dazzle_add(dazzle, eye, cd * exp(-view.fog_per_m * distance_m) / square(distance_m),
               angle_between_deg(angles_seen_from(&eyes, lamp->origin_m), view.gaze));
}

Dazzle dazzle_of_traffic(DriverView view, DazzlingBeam beam)
{
    Dazzle dazzle = {0};
    for (size_t i = 0; i < view.state->vehicle_count; i++) {
        const Vehicle *vehicle = &view.state->vehicles[i];
        for (size_t k = 0; k < vehicle->layout.lamp_count; k++) {
            WorldPose lamp = vehicle->pose;
            lamp.origin_m = world_pose_point(&vehicle->pose, vehicle->layout.headlamps_m[k]);
            dazzle_add_lamp(&dazzle, view, &lamp, beam);
        }
    }
    return dazzle;
}
