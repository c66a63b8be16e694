/* The command that drives a run of a rating's track test again. */
#ifndef LID_TRACK_COMMAND_H
#define LID_TRACK_COMMAND_H

#include "formats/lamp/beam.h"
#include "tools/lab/lid_lab.h"

/* Writes "lidpack drive" with the lamps and all options but --track-run. `right` may be NULL.
 * Writes nothing where no command line gives these beams, as when one was made in memory. */
void track_command_write(Buffer *command, const LabBeam *left, const LabBeam *right,
                         lid_lab_options rate_options, bool has_own_controller);

#endif
