/* The value of --frame, which beams and drives both take. */
#ifndef LID_FRAME_OPTION_H
#define LID_FRAME_OPTION_H

#include "formats/base/span.h"

typedef struct FrameOption {
    Span name; /* of the imager; empty if it is left out */
    const char *path;
} FrameOption;

/* Of "[NAME=]PATH". Text with a "/" before its "=", or that names a file, is all path. */
FrameOption frame_option_split(const char *text);

#endif
