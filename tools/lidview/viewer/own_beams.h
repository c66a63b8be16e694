/* --left-beam, --right-beam and --compare-beam: a beam for one lamp alone. */
#ifndef LID_OWN_BEAMS_H
#define LID_OWN_BEAMS_H

#include "tools/lidview/viewer/viewer.h"

bool own_beams_choose(Viewer *viewer, lid_error *error);

/* Gives `setup` the options that choose the beams as they are now. Weights that no option names
 * are written to new tables beside `setup_path`. */
bool own_beams_save(const Viewer *viewer, Setup *setup, const char *setup_path, lid_error *error);

#endif
