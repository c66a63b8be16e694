#include "world/traffic.h"

#include "base/maths.h"

/* The distances in this file are our own choice. The first oncoming car starts just beyond the
 * 220 m at which the glare limits of FMVSS 108 begin. */
#define FIRST_MEETING_M 250.0
#define SIGHT_M 480.0
#define BEHIND_M 12.0

/* `ahead_m` is the distance to the driver's eyes, along our lane. They are about midway between
 * the axles, so the car lies as the road does there. */
static void add_car(WorldState *state, const Way *way, long number, bool is_oncoming,
                    double ahead_m)
{
    Vehicle car = {.number = number,
                   .kind = VEHICLE_CAR,
                   .size = vehicle_usual_size(VEHICLE_CAR),
                   .is_oncoming = is_oncoming,
                   .ahead_m = ahead_m};
    double distance_m = state->travelled_m + ahead_m;
    if (state->vehicle_count < MAX_VEHICLES &&
        (is_oncoming ? way_opposite_at : way_at)(way, distance_m, &car.pose)) {
        car.layout = vehicle_layout(car.kind, car.size, state->is_left_hand);
        car.pose.origin_m = vec3d_along(car.pose.origin_m, car.pose.forward, -car.layout.eyes_m.x);
        state->vehicles[state->vehicle_count++] = car;
    }
}

/* The car ahead drifts between 30 m and 110 m, so that more than one glare limit is exercised. */
static double preceding_m(double time_s)
{
    return 70 - 40 * sin(2 * PI * time_s / 30);
}

static void add_oncoming(WorldState *state, const Way *way, const Drive *drive)
{
    double gap_m = drive->traffic == TRAFFIC_MIXED ? 170 : 500;
    double first_m =
        FIRST_MEETING_M - state->travelled_m - drive->traffic_speed_m_s * state->time_s;
    /* On a ring, a car more than half a lap ahead would be behind us. */
    double sight_m = fmin(SIGHT_M, way_lap_m(way) / 2);
    for (long number = lround(fmax(ceil((-BEHIND_M - first_m) / gap_m), 0));
         first_m + gap_m * (double)number <= sight_m; number++) {
        add_car(state, way, number, true, first_m + gap_m * (double)number);
    }
}

void traffic_add(WorldState *state, const Way *way, const Drive *drive)
{
    if (drive->traffic == TRAFFIC_PRECEDING || drive->traffic == TRAFFIC_MIXED) {
        add_car(state, way, -1, false, preceding_m(state->time_s));
    }
    if (drive->traffic == TRAFFIC_ONCOMING || drive->traffic == TRAFFIC_MIXED) {
        add_oncoming(state, way, drive);
    }
}
