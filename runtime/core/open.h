#ifndef LID_OPEN_H
#define LID_OPEN_H

#include "core/reading/container.h"

/* Like lid_open, for a container that is already open. The container stays open. */
lid_lamp *lid_open_container(const lid_container *container, lid_error *error);

#endif
