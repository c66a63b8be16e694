/* Finds the painted lines that a strip of a lane must carry. */
#ifndef LID_MARKS_H
#define LID_MARKS_H

#include "scene/mesh.h"
#include "world/roads/road.h"

typedef struct StripLine {
    const Lane *lane; /* on whose outer edge it lies; NULL for no line */
    const MarkLine *line;
} StripLine;

typedef struct StripLines {
    StripLine nearest[STRIPES_PER_VERTEX];
    /* How many lines touch the strip. If that is more than a strip can carry, the caller halves the
     * strip. */
    size_t touching_count;
} StripLines;

/* For the strip of `lane` between two values of t, from this cut on. */
StripLines marks_near(const RoadCut *cut, const Lane *lane, double right_m, double left_m);

bool marks_are_same(const StripLines *a, const StripLines *b);

/* For a vertex at t, in a mesh whose `along_m` counts from s = `first_s_m`. */
Stripe marks_stripe(StripLine line, const RoadCut *cut, double t_m, double first_s_m);

#endif
