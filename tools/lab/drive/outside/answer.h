/* Reads what the user's controller answers in a cycle: a row of weights, or a JSON object with
 * weights, masks and a turn. lid-controller(5) has the format. */
#ifndef LID_ANSWER_H
#define LID_ANSWER_H

#include "formats/base/span.h"
#include "simulation/rig.h"

/* The rig tells what its lamps can take. An error's message is to follow the controller's name, as
 * in "gave 3 weights". The answer may then be half filled. */
bool answer_read(ControllerAnswer *answer, Span line, const Rig *rig, lid_error *error);

#endif
