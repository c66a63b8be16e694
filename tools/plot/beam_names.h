/* The words for several beams in one plot. */
#ifndef LID_BEAM_NAMES_H
#define LID_BEAM_NAMES_H

#include "tools/plot/plots.h"

typedef struct BeamNames {
    Title title;                    /* of them all */
    Title of_beam[MOST_PLOT_BEAMS]; /* which tell them apart; empty for a single beam */
} BeamNames;

BeamNames beam_names(LabBeam *const *beams, size_t count);

#endif
