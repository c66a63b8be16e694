/* Which sources are worth trying alone, in the search for causes. */
#ifndef LID_SUSPECTS_H
#define LID_SUSPECTS_H

#include "tools/lab/studies/vary/trials.h"

enum {
    MOST_TRIED_IN_FULL = 2000 /* of lit sources; a choice */
};

typedef struct Suspect {
    size_t lit;        /* the source's place in SourceTiles.sources */
    double stands_for; /* so many sources, itself included, in a sum over all of them */
} Suspect;

typedef LIST_OF(Suspect) SuspectList;

/* What a source's flux is changed by, to see its harm; as in Deviation. */
typedef struct FluxChanges {
    float down, up;
} FluxChanges;

/* Lists every source, unless there are thousands. The caller frees the list's items. */
bool suspects_find(SuspectList *suspects, const TrialBench *bench, FluxChanges tried,
                   lid_error *error);

#endif
