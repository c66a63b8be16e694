/* A rig for the lab's beams. The rig itself knows only cookies, weights and frames. */
#ifndef LID_BEAM_RIG_H
#define LID_BEAM_RIG_H

#include "formats/lamp/beam.h"
#include "simulation/rig.h"
#include "tools/lab/drive/rig_options.h"

/* The beams and the settings must outlive the rig, and one beam may stand on both sides. Start the
 * rig zeroed, and free it whatever this returns. */
bool rig_create_for_beams(Rig *rig, LabBeam *const beams[SIDE_COUNT], const RigSettings *settings,
                          const AdbOptions *controller, lid_error *error);

/* It points into the beam. Ask again once the beam's frames have changed. */
ChosenBeam beam_as_chosen(const LabBeam *beam);

/* What one of a rig's lamps shines after the last step, with the controller's masks, as a table
 * from its cookies. The caller frees it. */
bool shown_table(Lamp *lamp, const LampCycle *cycle, Distribution *table, lid_error *error);

/* The mode that our controller never goes below: `low_mode`, or "low", or else none. */
bool lamp_find_low_mode(const Lamp *lamp, const AdbOptions *controller, const Mode **low,
                        lid_error *error);

/* Gives a beam the mode that our controller starts from: `high_mode`, or "high", or else all. */
bool beam_set_high(LabBeam *beam, const AdbOptions *controller, lid_error *error);

#endif
