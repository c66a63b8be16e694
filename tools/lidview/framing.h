/* The camera that the settings ask for, and what changes while a rule set's tests are shown on the
 * wall. */
#ifndef LID_FRAMING_H
#define LID_FRAMING_H

#include "tools/lidview/settings.h"

Side wall_judged_side(const Settings *settings); /* the chosen one, unless it is off */
RuleSet wall_rules_for(const Settings *settings, Side side);

/* Takes the floor away, or puts it back. Call it before the scene is built. */
void wall_fit_floor(Settings *settings);

Camera framed_camera(const Settings *settings);

#endif
