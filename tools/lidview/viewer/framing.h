/* The camera that the settings ask for, and what changes while a rule set's tests are shown on the
 * wall. */
#ifndef LID_FRAMING_H
#define LID_FRAMING_H

#include "tools/lidview/viewer/settings.h"

Side wall_judged_side(const Settings *settings); /* the chosen one, unless it is off */
RuleSet wall_rules_for(const Settings *settings, Side side);

/* While there are tests, the wall has no floor, and the sphere holds the judged lamp. Call it
 * before the scene is built. */
void wall_fit_scene(Settings *settings);

Camera framed_camera(const Settings *settings);

#endif
