/* --log and --record: a row for each 1/50 s, written at once so that a killed run keeps it. */
#ifndef LID_JOURNAL_H
#define LID_JOURNAL_H

#include "formats/drive/recording.h"
#include "simulation/glare.h"
#include "tools/common/control_options.h"
#include "tools/lab/drive/photometers.h"

typedef struct Journal {
    GrowingFile log;
    Recording record;
    size_t rows;
    bool told_of_darkness;
} Journal;

/* The result of one step of the rig. */
typedef struct JournalEntry {
    double time_s;
    const Rig *rig;
    Glare glare;
    Dazzle dazzle; /* needed only for a log */
} JournalEntry;

/* Nothing is written before the first entry. In a window, the user can give the two lamps
 * different weights at any time. */
void journal_start(Journal *journal, const ControlOptions *options, const Rig *rig, bool in_window);
bool journal_add(Journal *journal, JournalEntry entry, lid_error *error);
void journal_free(Journal *journal);

/* Checks a run's outputs before it starts, so that a long run does not fail at its end. Paths may
 * be NULL. `protect_inputs` fails for a path that the run reads. */
bool outputs_check(const char *const *paths, size_t count,
                   bool (*protect_inputs)(const void *context, const char *path, lid_error *error),
                   const void *context, lid_error *error);

#endif
