/* The option --frame, and what reports say of imagers. */
#ifndef LID_LAB_FRAMES_H
#define LID_LAB_FRAMES_H

#include "formats/base/json.h"
#include "formats/lamp/frame_option.h"
#include "tools/lab/beams.h"

/* Sets the frames that choice->frames name. */
bool beam_load_frames(LabBeam *beam, const BeamChoice *choice, lid_error *error);

json_t *imagers_as_json(const LabBeam *beam);
void imagers_describe(Buffer *out, const LabBeam *beam);

#endif
