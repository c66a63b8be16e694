/* Evenly spaced directions, from edge to edge of a window. */
#ifndef LID_LATTICE_H
#define LID_LATTICE_H

#include "base/window.h"

#include <math.h>
#include <stddef.h>

typedef struct Lattice {
    Window window;
    double h_step_deg, v_step_deg;
} Lattice;

static inline size_t lattice_columns(Lattice lattice)
{
    Window window = lattice.window;
    return 1 + (size_t)lround((window.right_deg - window.left_deg) / lattice.h_step_deg);
}

static inline size_t lattice_count(Lattice lattice)
{
    Window window = lattice.window;
    size_t rows = 1 + (size_t)lround((window.top_deg - window.bottom_deg) / lattice.v_step_deg);
    return rows * lattice_columns(lattice);
}

static inline Angles lattice_angles(Lattice lattice, size_t number)
{
    size_t row = number / lattice_columns(lattice);
    size_t column = number % lattice_columns(lattice);
    return (Angles){lattice.window.left_deg + lattice.h_step_deg * (double)column,
                    lattice.window.bottom_deg + lattice.v_step_deg * (double)row};
}

#endif
