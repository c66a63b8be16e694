/* Writes a timeline row by row, whenever the lamps do something new. */
#ifndef LID_RECORDING_H
#define LID_RECORDING_H

#include "formats/drive/recorded/note_writer.h"
#include "formats/drive/timeline.h"

/* While both lamps get the same weights, the file has one set of columns. When they first differ,
 * the file is rewritten with two sets. A pipe cannot be rewritten, so for a pipe set
 * `has_both_sides` from the start, unless the lamps cannot differ. */
typedef struct Recording {
    GrowingFile file;
    Timeline timeline; /* the caller sets its lamps; it keeps the rows that may be written again */
    LIST_OF(Buffer) notes; /* the lines under each of those rows */
    size_t notes_size;     /* in bytes */
    NoteWriter writer;
    size_t row_count; /* in the file */
    bool has_both_sides;
} Recording;

/* Adds a row with its notes, unless the lamps do the same as in the last. */
bool recording_add(Recording *recording, double time_s, LampsDoing doing, lid_error *error);
void recording_close(Recording *recording);

#endif
