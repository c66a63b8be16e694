/* What the user's controller is told, as JSON. lid-controller(5) has the keys. */
#ifndef LID_QUESTION_H
#define LID_QUESTION_H

#include "formats/base/json.h"
#include "formats/lamp/lamp.h"
#include "simulation/rig.h"

/* Both give NULL when memory runs out. The lamp's cookies must be open. */
json_t *question_describe_lamp(const Lamp *lamp, double left_m, lid_error *error);
json_t *question_describe_cycle(const ControllerInput *input, double elapsed_s);

#endif
