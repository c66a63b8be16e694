/* What a driver sees of a pedestrian at night. The legs are seen first, so the target is a matt
 * patch REACH_HEIGHT_M above the ground, which faces the driver. Its background is the dry road
 * where the line of sight through that patch comes down. */
#ifndef LID_LEGS_H
#define LID_LEGS_H

#include "simulation/dazzle.h"
#include "simulation/visibility.h"

typedef struct Viewing {
    Observer observer;
    double target_size_m;
    double road_retro_mcd; /* R_L, in mcd/m²/lx */
} Viewing;

Viewing viewing_defaults(void);

/* The places may be in any one system of axes. */
typedef struct Legs {
    Viewing viewing;
    double reflectance;
    Vec3d eyes_m, target_m, up;
    bool has_road_behind; /* not if the driver looks up at the legs */
    Vec3d road_m;
    Stimulus stimulus; /* of the lamps so far; the caller adds any veil */
} Legs;

/* Unlit legs on ground that is flat from `feet` on. */
Legs legs_at(const WorldPose *feet, double reflectance, Vec3d eyes_m, Viewing viewing);

/* Adds a lamp's light on the legs and on the road behind them. */
void legs_add_lamp(Legs *legs, const WorldPose *lamp, DazzlingBeam beam);

#endif
