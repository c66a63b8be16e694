/* The frames of a beam's imagers, and the beam with them. */
#ifndef LID_BEAM_FRAMES_H
#define LID_BEAM_FRAMES_H

#include "formats/lamp/beam.h"
#include "formats/lamp/lamp_sum.h"

typedef struct FoundImager {
    const Imager *imager;
    size_t number; /* among the lamp's imagers, as liblid counts them */
    size_t source;
} FoundImager;

/* False past the last. */
bool lamp_imager_at(const Lamp *lamp, size_t number, FoundImager *found);

/* By its name, which may be empty for a lamp's only imager. */
bool lamp_find_imager(const Lamp *lamp, Span name, FoundImager *found, lid_error *error);

/* `values` may be of any size, and NULL is white. */
bool beam_set_frame(LabBeam *beam, FoundImager found, const lid_frame *values, lid_error *error);

bool beam_has_frames(const LabBeam *beam);                                   /* any that was set */
bool beam_copy_frames(LabBeam *beam, const LabBeam *from, lid_error *error); /* of the same lamp */

/* Whether its imagers are beyond lamp_sum and lamp_probe, which take them as white. */
bool beam_needs_imagers(const LabBeam *beam);
bool beam_sum_with_imagers(const LabBeam *beam, Distribution *table, lid_error *error);
bool beam_probe_with_imagers(const LabBeam *beam, Directions at, double *cd, lid_error *error);

#endif
