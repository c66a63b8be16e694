/* Directions, their goniometer angles, and rotations between coordinate frames. */
#ifndef LID_ANGLES_H
#define LID_ANGLES_H

#include <stdbool.h>

/* As the driver sees it. */
typedef struct Direction {
    double right, up, forward;
} Direction;

/* Type A unless a Geometry says otherwise. */
typedef struct Angles {
    double h_deg, v_deg;
} Angles;

/* A type C table needs no geometry of its own: it is type A with H = -C and V = gamma - 90. */
typedef enum Geometry {
    GEOMETRY_A, /* polar axis vertical:   (cos V sin H, sin V, cos V cos H) */
    GEOMETRY_B, /* polar axis horizontal: (sin H, cos H sin V, cos H cos V) */
} Geometry;

/* Where a table's own right, up and forward point. A rotation, perhaps with a mirror. */
typedef struct Orientation {
    Direction right, up, forward;
} Orientation;

/* A box of angles, edges included. */
typedef struct Window {
    double left_deg, right_deg, bottom_deg, top_deg;
} Window;

/* Angles closer than this count as equal. It is far above the rounding error of a double, and far
 * below any measuring step. */
#define SAME_ANGLE_DEG 1e-8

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
Direction orientation_apply(const Orientation *orientation, Direction own);
Direction orientation_undo(const Orientation *orientation, Direction seen);

bool window_holds(Window window, Angles angles);
Window window_union(Window a, Window b);
int window_sides_apart(Window a, Window b); /* how many of the four differ */

#endif
