/* How we and the traffic drive. These settings may change while a world is open. */
#ifndef LID_DRIVE_H
#define LID_DRIVE_H

typedef enum Curve {
    CURVE_NONE,
    CURVE_LEFT,
    CURVE_RIGHT
} Curve;
#define CURVE_NAMES "straight|left|right"

typedef enum Traffic {
    TRAFFIC_NONE,
    TRAFFIC_ONCOMING,
    TRAFFIC_PRECEDING,
    TRAFFIC_MIXED
} Traffic;
#define TRAFFIC_NAMES "none|oncoming|preceding|mixed"

typedef struct Drive {
    double speed_m_s, traffic_speed_m_s;
    double radius_m;  /* of the built-in road's curve, along the middle of our lane */
    double pitch_deg; /* the amplitude of the car's nodding */
    Curve curve;      /* of the built-in road */
    Traffic traffic;
    bool is_left_hand;
} Drive;

/* The radius and the traffic's speed are our own choice, typical of a country road. */
#define DRIVE_DEFAULTS ((Drive){.traffic_speed_m_s = 25, .radius_m = 230})

/* How far the suspension raises the lamps' aim. */
double drive_nod_deg(const Drive *drive, double time_s);

double drive_curvature_per_m(const Drive *drive); /* of the built-in road; positive to the left */

#endif
