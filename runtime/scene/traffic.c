#include "scene/traffic.h"

#include "core/maths.h"

#include <assert.h>

/* The distances in this file are our own choice. The first oncoming car starts just beyond the
 * 220 m at which the glare limits of FMVSS 108 begin. */
#define FIRST_MEETING_M 250.0
#define SIGHT_M 480.0
#define BEHIND_M 12.0
#define EYES_BEHIND_FRONT_M 2.1

/* `ahead_m` is the distance to the driver's eyes, along our lane. */
static Car place_car(const SceneSettings *settings, long number, bool is_oncoming, double ahead_m)
{
    Road road = scene_road(settings, 0);
    double way = is_oncoming ? -1 : 1;
    double left_m = is_oncoming ? LANE_WIDTH_M : 0;
    Pose seat = road_pose(&road, ahead_m, left_m);
    Car car = {number, is_oncoming, ahead_m,
               pose_within(&seat, pose_looking(vector(way * EYES_BEHIND_FRONT_M, 0, 0),
                                               is_oncoming ? 180 : 0, 0))};
    car.eyes_m = pose_point(&seat, vector(0, way * EYE_OFFSET_M, EYE_HEIGHT_M));
    return car;
}

/* The car ahead drifts between 30 m and 110 m, so that more than one glare limit is exercised. */
static double preceding_m(double time_s)
{
    return 70 - 40 * sin(2 * PI * time_s / 30);
}

static double closing_m_s(const SceneSettings *settings)
{
    return settings->drive.speed_m_s + settings->drive.traffic_speed_m_s;
}

size_t traffic_at(const SceneSettings *settings, double time_s, Car *cars)
{
    Traffic traffic = scene_has_road_ahead(settings) ? settings->drive.traffic : TRAFFIC_NONE;
    size_t count = 0;
    if (traffic == TRAFFIC_PRECEDING || traffic == TRAFFIC_MIXED) {
        cars[count++] = place_car(settings, -1, false, preceding_m(time_s));
    }
    if (traffic == TRAFFIC_ONCOMING || traffic == TRAFFIC_MIXED) {
        double gap_m = traffic == TRAFFIC_MIXED ? 170 : 500;
        double first_m = FIRST_MEETING_M - closing_m_s(settings) * time_s;
        /* A curved road is a circle. A car more than halfway round it would be behind us. */
        double sight_m = fmin(SIGHT_M, PI / (fabs(scene_road(settings, 0).curvature_per_m) + 1e-9));
        for (long number = lround(fmax(ceil((-BEHIND_M - first_m) / gap_m), 0));
             first_m + gap_m * (double)number <= sight_m; number++) {
            assert(count < MAX_CARS);
            cars[count++] = place_car(settings, number, true, first_m + gap_m * (double)number);
        }
    }
    return count;
}

Car car_after(const SceneSettings *settings, const Car *car, double time_s, double later_s)
{
    double ahead_m = car->is_oncoming ? car->ahead_m - closing_m_s(settings) * later_s
                                      : preceding_m(time_s + later_s);
    return place_car(settings, car->number, car->is_oncoming, ahead_m);
}
