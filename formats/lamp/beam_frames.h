/* The frames of a beam's imagers. */
#ifndef LID_BEAM_FRAMES_H
#define LID_BEAM_FRAMES_H

#include "formats/lamp/beam.h"

/* Finds an imager by its name. The name may be empty if the lamp has only one. */
bool lamp_find_imager(const Lamp *lamp, Span name, FoundImager *found, lid_error *error);

/* `values` may be of any size, and NULL is white. */
bool beam_set_frame(LabBeam *beam, FoundImager found, const lid_frame *values, lid_error *error);

#endif
