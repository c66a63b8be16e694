/* Warnings of options that have no effect on a run. */
#ifndef LID_IDLE_OPTIONS_H
#define LID_IDLE_OPTIONS_H

#include "tools/lidview/viewer/settings.h"

/* In a window, most can take effect later, when the user changes the scene. */
void warn_of_idle_options(const Settings *settings, const CommandLine *line);

#endif
