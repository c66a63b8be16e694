/* The beams that share a cut: each lamp of a job, in each --mode, --source and --weights given. */
#ifndef LID_COMPARED_BEAMS_H
#define LID_COMPARED_BEAMS_H

#include "tools/lidpack/job.h"

typedef struct ComparedBeams {
    LabBeam *beams[MOST_PLOT_BEAMS];
    Title names[MOST_PLOT_BEAMS]; /* which tell them apart */
    size_t count;
    Title title; /* of them all */
} ComparedBeams;

/* For a job whose lamps are open. Start them zeroed, and free them whatever this returns. */
bool compared_beams_choose(ComparedBeams *compared, const Job *job, lid_error *error);
void compared_beams_free(ComparedBeams *compared);

#endif
