/* What --set and --off do to a beam's single sources. See lid-weights(5). */
#ifndef LID_SOURCE_CHANGES_H
#define LID_SOURCE_CHANGES_H

#include "formats/base/options.h"
#include "formats/lamp/lamp.h"

/* Start one zeroed, which means that nothing is changed. */
typedef struct SourceChanges {
    float *weights; /* one a source: NaN if it is unchanged, and 0 if it is off */
    bool *is_off;   /* one a source; such a source is dead, and nothing may light it */
    Buffer words;   /* the options that made them, one a line: "--off led_7" */
} SourceChanges;

/* `given` has the options "set" and "off", in the user's order. Fails unless each is well formed,
 * and names a source of at least one of the lamps. */
bool source_changes_check(OrderedList given, const Lamp *const *lamps, size_t lamp_count,
                          lid_error *error);

/* Later options override earlier ones. One that names no source of this lamp gives a warning. */
bool source_changes_add(SourceChanges *changes, Lamp *lamp, OrderedList given, lid_error *error);

/* `copy` is valid to free, even where memory has run out. */
bool source_changes_copy(SourceChanges *copy, const SourceChanges *original, size_t source_count);
void source_changes_free(SourceChanges *changes);

typedef struct ChangesPhrase {
    char text[80];
} ChangesPhrase;

/* " with led_7 off", " with 12 sources off and led_7 at 0.5", or nothing. */
ChangesPhrase source_changes_phrase(const SourceChanges *changes, const Lamp *lamp);

#endif
