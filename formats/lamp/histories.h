/* The histories of all the beams in one report, each under the name that the report gives it. */
#ifndef LID_HISTORIES_H
#define LID_HISTORIES_H

#include "formats/lamp/history.h"

typedef struct NamedHistory {
    char name[160]; /* "left", "right high beam"; empty if the report has no other */
    History history;
} NamedHistory;

/* Start one zeroed, and free it whatever happens. */
typedef LIST_OF(NamedHistory) Histories;

/* Adds an empty history for the caller to fill. NULL when memory runs out. */
History *histories_add(Histories *histories, const char *name, lid_error *error);
bool histories_add_beam(Histories *histories, const char *name, LabBeam *beam, lid_error *error);

/* Adds the histories of a pair of lamps. `find` is beam_history or lamp_history, and `right` may be
 * NULL. */
typedef bool (*HistoryFinder)(LabBeam *beam, History *history, lid_error *error);
bool histories_add_pair(Histories *histories, HistoryFinder find, LabBeam *left, LabBeam *right,
                        lid_error *error);

void histories_free(Histories *histories);

bool history_equal(const History *a, const History *b);
bool histories_have_corrections(const Histories *histories);

/* Each adds one phrase, which names the beams only where they differ. */
void histories_say_measured(Buffer *out, const Histories *histories);
void histories_say_corrections(Buffer *out, const Histories *histories);

/* Two lines, "Measured over ..." and "Corrections: ...". */
void histories_as_text(Buffer *out, const Histories *histories);

/* Sets `measured`, and `corrections`, in which each starts with its beam's name: "left: --scale 2".
 */
void histories_add_to_json(json_t *object, const Histories *histories);

#endif
