/* A drive's warnings. Some come before any lamp is open, and lidview replaces its lamps while it
 * drives, so the parts of a drive keep the listener and not a lamp. */
#ifndef LID_DRIVE_WARNING_H
#define LID_DRIVE_WARNING_H

#include "formats/base/options.h"
#include "formats/lamp/lamp.h"
#include "tools/lab/lid_lab.h"

static inline lid_lab_listener listener_of_lamp(const Lamp *lamp)
{
    return (lid_lab_listener){lamp->warn, lamp->workers.progress, lamp->workers.context};
}

void drive_warn(lid_lab_listener listener, const char *format, ...) LID_PRINTF(2);

/* Warns if the option was given and has no effect. */
void drive_warn_if_idle(lid_lab_listener listener, const OptionSet *set, OptionScope scope);

#endif
