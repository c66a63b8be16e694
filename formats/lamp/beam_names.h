/* The words for several beams in one plot or table. */
#ifndef LID_BEAM_NAMES_H
#define LID_BEAM_NAMES_H

#include "formats/lamp/beam.h"

enum {
    MOST_NAMED_BEAMS = 8 /* as many lines as a reader can tell apart */
};

typedef struct BeamNames {
    Title title;                     /* of them all */
    Title of_beam[MOST_NAMED_BEAMS]; /* which tell them apart; empty for a single beam */
} BeamNames;

BeamNames beam_names(LabBeam *const *beams, size_t count);

#endif
