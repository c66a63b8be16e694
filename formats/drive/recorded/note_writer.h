/* Writes the notes of notes.h, each only when its subject changes. */
#ifndef LID_NOTE_WRITER_H
#define LID_NOTE_WRITER_H

#include "control/lamp_cycle.h"
#include "formats/drive/recorded/notes.h"

/* All that a pair of lamps did in one cycle. */
typedef struct LampsDoing {
    const LampCycle *cycles[2]; /* left and right */
    Angles turn_deg;
} LampsDoing;

/* What the notes so far say of one imager. */
typedef struct NotedImager {
    uint64_t asked_serial, shown_serial;
    Buffer patches[FRAME_PART_COUNT];
} NotedImager;

/* Start one zeroed, which stands for no turn and white frames. */
typedef struct NoteWriter {
    Angles turn_deg;
    NotedImager imagers[2][LID_MAX_IMAGERS];
} NoteWriter;

/* Adds a line for each thing that has changed since the last call. */
void note_writer_add(NoteWriter *writer, LampsDoing doing, Buffer *out);

/* Call this when the cycles are made anew, since their frames' serials start again. */
void note_writer_doubt_serials(NoteWriter *writer);
void note_writer_free(NoteWriter *writer);

#endif
