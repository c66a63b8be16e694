/* A beam's history: where it was measured, and what was done to the data since. Reports and
 * exports all take it from here. */
#ifndef LID_HISTORY_H
#define LID_HISTORY_H

#include "formats/base/json.h"
#include "formats/lamp/beam.h"

/* The key of a lamp's or a source's note that records a correction, as the option that made it. */
#define CORRECTION_KEY "correction"

typedef struct History {
    /* The corrections, oldest first: those that the lit sources brought from their files, then the
     * lamp's own, then the beam's dimming and frames. Each reads like its option, as in "--aim
     * 0,0.3". */
    LIST_OF(char *) corrections;
    ScanList scans;

    /* The scans in words: "H -45° to 45°, V -10° to 10°, in steps of 0.5° by 0.1°". */
    char measured[400];
} History;

/* Each of these fills a history, which the caller frees whatever they return. */
bool beam_history(LabBeam *beam, History *history, lid_error *error);
bool source_history(const Lamp *lamp, size_t source, const Distribution *table, History *history,
                    lid_error *error);

/* The history of all the lamp's sources, for uses in which any of them may be lit, such as a
 * drive. */
bool lamp_history(LabBeam *beam, History *history, lid_error *error);

bool history_add_correction(History *history, const char *text); /* false without memory */
void history_free(History *history);

/* Moves the notes of the lamp's corrections to its sources. Call it before joining the lamp to
 * others, to which they do not apply. */
void lamp_hand_down_corrections(Lamp *lamp);

/* Whether the note is about the whole lamp or a lit source, and is no correction. */
bool beam_shows_note(const LabBeam *beam, const Note *note);
/* The first lit source that has a note, or -1. */
ptrdiff_t beam_first_noted_source(const LabBeam *beam);
bool note_is_correction(const Note *note);

/* Adds "--scale 2; --aim 0,0.3", or "none". */
void history_list_corrections(Buffer *out, const History *history);

/* Whether it is an --aim of the whole beam, and by how much. */
bool correction_is_aim(const char *correction, Angles *aim);

/* Sets the keys `corrections`, a list of strings, and `measured`. */
void history_add_to_json(json_t *object, const History *history);

#endif
