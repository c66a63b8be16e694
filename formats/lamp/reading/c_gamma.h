/* Tables of type C, held in a Distribution with C in place of H and gamma in place of V. */
#ifndef LID_C_GAMMA_H
#define LID_C_GAMMA_H

#include "formats/lamp/reading/reading.h"

/* The rule of IES files: one plane, or planes over just a quarter or a half, stand for the rest. */
Symmetry symmetry_implied_by(Axis c);

/* As reading_add_planes. The table may have a single plane, and stays the caller's. */
bool reading_add_c_gamma(Reading *reading, Span name, const Distribution *table, Symmetry symmetry,
                         size_t line);

#endif
