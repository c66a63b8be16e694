/* Choosing a beam, for callers that have parsed the options already. */
#ifndef LID_BEAMS_H
#define LID_BEAMS_H

#include "formats/drive/dimming_read.h"
#include "tools/lab/assess/reach.h"
#include "tools/lab/drive/rig_options.h"

typedef struct BeamChoice {
    const char *mode, *source, *weights_path;
    TextList frames;     /* each "[NAME=]PICTURE.png"; the option set owns the list */
    OrderedList changes; /* --set and --off; likewise */
    DimmingOptions dimming;
    /* The mode may be another lamp's, so a lamp with no modes is taken whole. Once all the beams
     * are chosen, beams_have_mode makes sure that one of them has it. In the same way, a source of
     * --set or
     * --off may be another lamp's, and source_changes_check makes sure of that. */
    bool has_partner;
} BeamChoice;

void add_beam_options(OptionSet *set, BeamChoice *choice);
LabBeam *beam_choose(Lamp *lamp, const BeamChoice *choice, lid_error *error);

/* With no `right`, one lamp serves both sides. */
bool beams_mount(LabBeam *left, LabBeam *right, Pair mount, LampPair *pair, lid_error *error);

#endif
