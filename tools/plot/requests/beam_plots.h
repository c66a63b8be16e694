#ifndef LID_BEAM_PLOTS_H
#define LID_BEAM_PLOTS_H

#include "formats/base/options.h"
#include "tools/lab/lid_lab.h"
#include "tools/plot/plots.h"

/* See lid_plot_beams. */
bool beams_plot(LabBeam *const *beams, size_t count, const char *path, lid_lab_options options,
                lid_error *error);
void describe_plot_options(OptionSet *set);

/* Fails if writing to `path` would replace one of their inputs. A beam may be NULL. */
bool beams_protect_inputs(LabBeam *const *beams, size_t count, const char *path, lid_error *error);

#endif
