/* The option --frame, and what reports say of imagers. */
#ifndef LID_LAB_FRAMES_H
#define LID_LAB_FRAMES_H

#include "formats/base/json.h"
#include "tools/lab/beams.h"

typedef struct FrameOption {
    Span name; /* of the imager; empty if it is left out */
    const char *path;
} FrameOption;

/* Of "[NAME=]PATH". Text with a "/" before its "=", or that names a file, is all path. */
FrameOption frame_option_split(const char *text);

/* Sets the frames that choice->frames name. */
bool beam_load_frames(LabBeam *beam, const BeamChoice *choice, lid_error *error);

json_t *imagers_as_json(const LabBeam *beam);
void imagers_describe(Buffer *out, const LabBeam *beam);

#endif
