/* --log and --record: a row for each 1/50 s, written at once so that a killed run keeps it. */
#ifndef LID_JOURNAL_H
#define LID_JOURNAL_H

#include "formats/drive/recording.h"
#include "photometry/assess/glare.h"
#include "tools/lidview/control.h"

typedef struct Journal {
    GrowingFile log;
    Recording record;
    size_t rows;
    bool told_of_stray_light;
} Journal;

/* The result of one control step. */
typedef struct JournalEntry {
    double time_s;
    const Control *control;
    Dazzle dazzle; /* needed only for a log */
} JournalEntry;

/* Nothing is written before the first entry. In a window, the user can give the two lamps
 * different weights at any time. */
void journal_start(Journal *journal, const ControlSettings *settings, bool in_window);
bool journal_add(Journal *journal, const ControlSettings *settings, JournalEntry entry,
                 lid_error *error);
void journal_free(Journal *journal);

#endif
