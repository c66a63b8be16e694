#include "photometry/angles.h"

#include "base/maths.h"

static double dot(Direction a, Direction b)
{
    return a.right * b.right + a.up * b.up + a.forward * b.forward;
}

static double distance(Direction a, Direction b)
{
    return sqrt(square(a.right - b.right) + square(a.up - b.up) + square(a.forward - b.forward));
}

Direction direction_of(Geometry geometry, Angles angles)
{
    double h = radians(angles.h_deg);
    double v = radians(angles.v_deg);
    if (geometry == GEOMETRY_B) {
        return (Direction){sin(h), cos(h) * sin(v), cos(h) * cos(v)};
    }
    return (Direction){cos(v) * sin(h), sin(v), cos(v) * cos(h)};
}

Angles angles_of(Geometry geometry, Direction direction)
{
    if (geometry == GEOMETRY_B) {
        double across = sqrt(square(direction.up) + square(direction.forward));
        return (Angles){degrees(atan2(direction.right, across)),
                        degrees(atan2(direction.up, direction.forward))};
    }
    double level = sqrt(square(direction.right) + square(direction.forward));
    return (Angles){degrees(atan2(direction.right, direction.forward)),
                    degrees(atan2(direction.up, level))};
}

double angle_between_deg(Angles a, Angles b)
{
    double chord = distance(direction_of(GEOMETRY_A, a), direction_of(GEOMETRY_A, b));
    return degrees(2 * asin(fmin(chord / 2, 1)));
}

Orientation orientation_level(void)
{
    return (Orientation){.right = {1, 0, 0}, .up = {0, 1, 0}, .forward = {0, 0, 1}};
}

Orientation orientation_nadir(void)
{
    return (Orientation){.right = {1, 0, 0}, .up = {0, 0, -1}, .forward = {0, 1, 0}};
}

Orientation orientation_aimed(Angles aim, double roll_deg)
{
    double roll = radians(roll_deg);
    Orientation rolled = {
        .right = {cos(roll), -sin(roll), 0},
        .up = {sin(roll), cos(roll), 0},
        .forward = {0, 0, 1},
    };
    Orientation aimed = {
        .right = direction_of(GEOMETRY_A, (Angles){aim.h_deg + 90, 0}),
        .up = direction_of(GEOMETRY_A, (Angles){aim.h_deg, aim.v_deg + 90}),
        .forward = direction_of(GEOMETRY_A, aim),
    };
    return orientation_then(rolled, aimed);
}

Orientation orientation_then(Orientation first, Orientation second)
{
    return (Orientation){
        .right = orientation_apply(&second, first.right),
        .up = orientation_apply(&second, first.up),
        .forward = orientation_apply(&second, first.forward),
    };
}

bool orientation_equal(Orientation a, Orientation b)
{
    return distance(a.right, b.right) + distance(a.up, b.up) + distance(a.forward, b.forward) <
           1e-12;
}

Direction orientation_apply(const Orientation *orientation, Direction own)
{
    Direction right = orientation->right;
    Direction up = orientation->up;
    Direction forward = orientation->forward;
    return (Direction){
        .right = dot(own, (Direction){right.right, up.right, forward.right}),
        .up = dot(own, (Direction){right.up, up.up, forward.up}),
        .forward = dot(own, (Direction){right.forward, up.forward, forward.forward}),
    };
}

Direction orientation_undo(const Orientation *orientation, Direction seen)
{
    return (Direction){dot(seen, orientation->right), dot(seen, orientation->up),
                       dot(seen, orientation->forward)};
}

bool orientation_is_level(const Orientation *orientation)
{
    return orientation->right.right == 1 && orientation->up.up == 1 &&
           orientation->forward.forward == 1;
}

bool orientation_is_tilted_far(Orientation orientation)
{
    const double cosine_of_26_deg = 0.9;
    return fabs(orientation.up.up) < cosine_of_26_deg;
}

Angles angles_in_axes(Geometry geometry, const Orientation *orientation, Angles seen)
{
    if (geometry == GEOMETRY_A && orientation_is_level(orientation)) {
        return seen;
    }
    return angles_of(geometry, orientation_undo(orientation, direction_of(GEOMETRY_A, seen)));
}

/* The edges of a turned window are curved. Within 60° of both axes, one that is L degrees long
 * strays less than L² / 50 from the straight line between its ends. */
Window window_in_axes(Geometry geometry, const Orientation *orientation, Window seen)
{
    if (geometry == GEOMETRY_A && orientation_is_level(orientation)) {
        return seen;
    }
    Window own = WINDOW_OF_NOTHING;
    for (int corner = 0; corner < 4; corner++) {
        Angles at = {corner % 2 ? seen.right_deg : seen.left_deg,
                     corner / 2 ? seen.top_deg : seen.bottom_deg};
        own = window_union(own, window_at(angles_in_axes(geometry, orientation, at)));
    }
    double length_deg = hypot(seen.right_deg - seen.left_deg, seen.top_deg - seen.bottom_deg);
    double bulge_deg = length_deg * length_deg / 50;
    own = window_widened(own, bulge_deg, bulge_deg);
    const Window tame = {-60, 60, -60, 60};
    return window_holds_all(tame, seen) && window_holds_all(tame, own)
               ? own
               : (Window){-INFINITY, INFINITY, -INFINITY, INFINITY};
}

int window_sides_apart(Window a, Window b)
{
    return (a.left_deg != b.left_deg) + (a.right_deg != b.right_deg) +
           (a.bottom_deg != b.bottom_deg) + (a.top_deg != b.top_deg);
}

bool orientation_is_rigid(Orientation orientation)
{
    Orientation there_and_back = {
        orientation_undo(&orientation, orientation.right),
        orientation_undo(&orientation, orientation.up),
        orientation_undo(&orientation, orientation.forward),
    };
    return orientation_equal(there_and_back, orientation_level());
}
