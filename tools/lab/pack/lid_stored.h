/* A container with no measurements and no compression, for a liblid that was built without zstd. */
#ifndef LID_LID_STORED_H
#define LID_LID_STORED_H

#include "formats/lamp/lamp.h"

bool lid_write_stored(Lamp *lamp, Buffer *out, lid_error *error);

#endif
