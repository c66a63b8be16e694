/* The section SCAN: where each source was measured, and at what step. See "Scans" in lid(5). */
#ifndef LID_SCAN_SECTION_H
#define LID_SCAN_SECTION_H

#include "formats/lamp/lamp.h"

/* The section's content, before it is compressed. */
void scans_write(const Lamp *lamp, Buffer *content);

/* For a lamp whose sources have been read from lamp->container, which need not have the section. */
bool scans_read(Lamp *lamp, lid_error *error);

#endif
