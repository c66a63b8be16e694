/* Angles, and boxes of them. */
#ifndef LID_WINDOW_H
#define LID_WINDOW_H

#include "base/maths.h"

#include <stdbool.h>

/* Type A unless a Geometry says otherwise. */
typedef struct Angles {
    double h_deg, v_deg;
} Angles;

/* A box of angles, edges included. */
typedef struct Window {
    double left_deg, right_deg, bottom_deg, top_deg;
} Window;

/* Angles this close are one angle, written or computed in two ways. */
#define SAME_ANGLE_DEG 1e-8

/* The union of this with any window is that window. */
#define WINDOW_OF_NOTHING ((Window){INFINITY, -INFINITY, INFINITY, -INFINITY})

static inline Window window_at(Angles at)
{
    return (Window){at.h_deg, at.h_deg, at.v_deg, at.v_deg};
}

static inline bool window_holds(Window window, Angles at)
{
    return at.h_deg >= window.left_deg - SAME_ANGLE_DEG &&
           at.h_deg <= window.right_deg + SAME_ANGLE_DEG &&
           at.v_deg >= window.bottom_deg - SAME_ANGLE_DEG &&
           at.v_deg <= window.top_deg + SAME_ANGLE_DEG;
}

static inline bool window_holds_all(Window outer, Window inner)
{
    return window_holds(outer, (Angles){inner.left_deg, inner.bottom_deg}) &&
           window_holds(outer, (Angles){inner.right_deg, inner.top_deg});
}

static inline Window window_union(Window a, Window b)
{
    return (Window){MIN(a.left_deg, b.left_deg), MAX(a.right_deg, b.right_deg),
                    MIN(a.bottom_deg, b.bottom_deg), MAX(a.top_deg, b.top_deg)};
}

static inline bool windows_overlap(Window a, Window b)
{
    return a.left_deg < b.right_deg && b.left_deg < a.right_deg && a.bottom_deg < b.top_deg &&
           b.bottom_deg < a.top_deg;
}

static inline Window window_widened(Window window, double across_deg, double up_deg)
{
    return (Window){window.left_deg - across_deg, window.right_deg + across_deg,
                    window.bottom_deg - up_deg, window.top_deg + up_deg};
}

#endif
