/* Adds an imager to the lamp that is being read. */
#ifndef LID_IMAGER_SOURCE_H
#define LID_IMAGER_SOURCE_H

#include "formats/lamp/reading/reading.h"
#include "photometry/imager/imager.h"

/* Applies the corrections that move light to the lens, finishes it, and adds the source. The scans
 * are corrected already. Takes the imager, whatever this returns. `line` describes the lens. */
bool reading_add_imager(Reading *reading, Span name, Imager *imager, size_t line);

/* The same for a copy of another lamp's imager, with all the corrections. */
bool reading_copy_imager(Reading *reading, Span name, const Imager *original);

#endif
