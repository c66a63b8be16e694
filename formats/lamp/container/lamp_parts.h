/* Splits a lamp with a fine module inside a wide beam into two parts, each for a grid of its own.
 * One grid for both has to be wide and fine at once. See "PARTS" in lid(5). */
#ifndef LID_LAMP_PARTS_H
#define LID_LAMP_PARTS_H

#include "formats/lamp/lamp.h"

/* The parts have the lamp's sources, and borrow their measurements. Move their warnings to the lamp
 * before they are freed. `count` is 0 or 2. */
typedef struct LampParts {
    Lamp lamps[LID_MAX_PARTS]; /* with `grid` and `tolerance` set */
    size_t count;
} LampParts;

/* Makes parts only if they are much smaller than `grid`. Free them whatever this returns. */
bool lamp_parts_choose(LampParts *parts, const Lamp *lamp, const lid_grid *grid,
                       lid_tolerance tolerance, lid_error *error);

/* The parts that a lamp's file has, with their cookies. The lamp's cookies must be open. */
bool lamp_parts_of_file(LampParts *parts, const Lamp *lamp, lid_error *error);
void lamp_parts_free(LampParts *parts);

#endif
