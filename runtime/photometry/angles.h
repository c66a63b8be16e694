/* Directions, their goniometer angles, and rotations between sets of axes. */
#ifndef LID_ANGLES_H
#define LID_ANGLES_H

#include "base/window.h"

/* As the driver sees it. */
typedef struct Direction {
    double right, up, forward;
} Direction;

/* A type C table needs no geometry of its own: it is type A with H = -C and V = gamma - 90. */
typedef enum Geometry {
    GEOMETRY_A, /* polar axis vertical:   (cos V sin H, sin V, cos V cos H) */
    GEOMETRY_B, /* polar axis horizontal: (sin H, cos H sin V, cos H cos V) */
} Geometry;

/* Where a table's own right, up and forward point. A rotation, perhaps with a mirror. */
typedef struct Orientation {
    Direction right, up, forward;
} Orientation;

Direction direction_of(Geometry geometry, Angles angles);
Angles angles_of(Geometry geometry, Direction direction); /* of any length */
double angle_between_deg(Angles a, Angles b);

Orientation orientation_level(void);
Orientation orientation_nadir(void); /* a type C table with gamma = 0 forward and C0 up */
/* Turns clockwise about the forward axis, as the driver sees it, then points forward at `aim`. */
Orientation orientation_aimed(Angles aim, double roll_deg);
Orientation orientation_then(Orientation first, Orientation second);
bool orientation_equal(Orientation a, Orientation b);
bool orientation_is_rigid(Orientation orientation);
bool orientation_is_level(const Orientation *orientation);
/* Whether either of a table's axes may lie along either of the driver's. */
bool orientation_is_tilted_far(Orientation orientation);
/* The driver's angles as those of a table with this geometry and orientation. */
Angles angles_in_axes(Geometry geometry, const Orientation *orientation, Angles seen);

/* A window of such angles that holds all of the driver's. It has some room to spare, and is without
 * end where that cannot be worked out, as near a pole. */
Window window_in_axes(Geometry geometry, const Orientation *orientation, Window seen);
Direction orientation_apply(const Orientation *orientation, Direction own);
Direction orientation_undo(const Orientation *orientation, Direction seen);

int window_sides_apart(Window a, Window b); /* how many of the four differ */

#endif
