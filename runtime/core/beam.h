/* What the controller and liblid-lab ask of a beam, beyond lid.h. */
#ifndef LID_CORE_BEAM_H
#define LID_CORE_BEAM_H

#include "core/layer_beam.h"

typedef struct lid_beam_options {
    bool keeps_base; /* needed for lid_beam_set_base and lid_beam_show_base */
    bool skips_imagers;
} lid_beam_options;

lid_beam *lid_beam_create_as(const lid_lamp *lamp, lid_beam_options options);

/* Stores the beam of these weights as the base, which is dark at first. This costs only the sources
 * whose weights differ from the last base's. */
void lid_beam_set_base(lid_beam *beam, const float *weights);

/* Makes the beam that of the base, within the window alone. No source needs adding up for that.
 *
 * `dimmed` is NULL, or has weights that are none above the base's. The beam then comes down toward
 * theirs, but not by the sources that are hardly dimmed. That is a quick, close upper bound. */
void lid_beam_show_base(lid_beam *beam, const float *dimmed, Window needed);
#define LID_HARDLY_DIMMED_SHARE 0.99f

/* Like lid_beam_combine, but the beam is then right only within the window. */
void lid_beam_combine_within(lid_beam *beam, const float *weights, Window needed);

/* The beam as a table, one row at a time. The row must not be empty. */
void lid_beam_read_row(const lid_beam *beam, const lid_row *row, float *cd);

#endif
