/* Where our lamps sit on the car, and where our driver's eyes are. */
#ifndef LID_MOUNTING_H
#define LID_MOUNTING_H

#include "base/road.h"
#include "base/window.h"
#include "world/roads/space.h"

typedef struct Mounting {
    double height_m, spacing_m;
    double aim_h_deg, aim_v_deg; /* of both lamps, from aiming or levelling */
    bool lamp_off[SIDE_COUNT];
} Mounting;

#define MOUNTING_DEFAULTS ((Mounting){MOUNT_HEIGHT_M, MOUNT_SPACING_M})

/* SIDE_COUNT stands for the point midway between the two lamps. */
static inline double mounting_left_m(const Mounting *mounting, Side side)
{
    return side == SIDE_COUNT ? 0 : (side == SIDE_LEFT ? 0.5 : -0.5) * mounting->spacing_m;
}

/* With both lamps swivelled to the right and levelled upward. */
static inline Mounting mounting_turned(Mounting mounting, Angles turn_deg)
{
    mounting.aim_h_deg += turn_deg.h_deg;
    mounting.aim_v_deg += turn_deg.v_deg;
    return mounting;
}

/* In our car's axes. */
static inline Vec3d our_eyes_m(bool is_left_hand)
{
    return (Vec3d){-1.8, is_left_hand ? -0.37 : 0.37, 1.2};
}

#endif
