/* --log and --record: a row for each cycle, written at once so that a killed run keeps it. */
#ifndef LID_JOURNAL_H
#define LID_JOURNAL_H

#include "formats/drive/recording.h"
#include "simulation/glare.h"
#include "simulation/judging/stepper.h"
#include "tools/lab/drive/control_options.h"

typedef struct Journal {
    GrowingFile log;
    Recording record;
    size_t rows;
    Mounting first_mounting; /* of the first entry */
    bool told_of_darkness, told_of_clock, told_of_mounting;
} Journal;

/* The result of one cycle. */
typedef struct JournalEntry {
    const Stepper *stepper;
    Dazzle dazzle;
    bool has_dazzle; /* it is worked out only on request, as for a log */
} JournalEntry;

enum {
    LOG_COLUMN_COUNT = 16
};

typedef struct LogRow {
    double cells[LOG_COLUMN_COUNT]; /* NaN for an empty one */
} LogRow;

const char *log_column_name(size_t number); /* NULL past the last */
LogRow log_row_of(JournalEntry entry);

/* Nothing is written before the first entry. In a window, the user can give the two lamps
 * different weights at any time. */
void journal_start(Journal *journal, const ControlOptions *options,
                   LabBeam *const beams[SIDE_COUNT], bool in_window);
bool journal_add(Journal *journal, JournalEntry entry, lid_error *error);
void journal_free(Journal *journal);

/* Checks a run's outputs before it starts, so that a long run does not fail at its end. Paths may
 * be NULL. `protect_inputs` fails for a path that the run reads. */
bool outputs_check(const char *const *paths, size_t count,
                   bool (*protect_inputs)(const void *context, const char *path, lid_error *error),
                   const void *context, lid_error *error);

#endif
