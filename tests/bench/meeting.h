/* What a camera sees of an oncoming car from 220 m to 20 m, and of one ahead. */
#ifndef LID_BENCH_MEETING_H
#define LID_BENCH_MEETING_H

#include "base/maths.h"
#include "control/lid_adb.h"

typedef struct Meeting {
    double distance_m;
    lid_object cars[2];
} Meeting;

/* A car 2 m wide and 1.45 m high, that we close in on. */
static inline lid_object car_at(double ahead_m, double left_m, double closing_m_s)
{
    double range_m = hypot(ahead_m, left_m);
    return (lid_object){LID_OBJECT_CAR,
                        left_m > 1,
                        (float)-degrees(atan2(left_m + 1, ahead_m)),
                        (float)-degrees(atan2(left_m - 1, ahead_m)),
                        (float)degrees(atan2(-0.65, range_m)),
                        (float)degrees(atan2(0.8, range_m)),
                        (float)range_m,
                        .h_rate_deg_s = (float)-degrees(left_m * closing_m_s / square(range_m)),
                        .range_rate_m_s = (float)-closing_m_s};
}

/* The car in front changes its distance too, so that the controller must plan afresh in every
 * cycle. */
static inline lid_adb_input meeting_next(Meeting *meeting)
{
    meeting->distance_m = meeting->distance_m > 21 ? meeting->distance_m - 1 : 220;
    meeting->cars[0] = car_at(meeting->distance_m, 3.5, 50);
    meeting->cars[1] = car_at(30 + 3 * fmod(meeting->distance_m, 20), 0, 0);
    return (lid_adb_input){meeting->cars, 2, 0, 0.02f};
}

#endif
