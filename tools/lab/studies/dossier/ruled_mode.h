/* Which of a lamp's beams a rule set is to judge: the MODE of NAME[:MODE], or else the one that the
 * rule set is for. */
#ifndef LID_RULED_MODE_H
#define LID_RULED_MODE_H

#include "formats/lamp/lamp.h"
#include "formats/rules/rules.h"

/* Gives the length of NAME in NAME[:MODE]. A file's path may hold colons, and so may a mode. */
size_t rules_name_length(const char *name_and_mode);

/* At most one is set. With neither, it is the whole of a lamp that has no modes. */
typedef struct RuledMode {
    const char *mode, *source;
} RuledMode;

/* A lamp with no modes table may have a source for each beam, which MODE then names. */
RuledMode ruled_mode_named(const Lamp *lamp, const char *name);

/* Fails unless the lamp's names leave no doubt. `rules_name` is for the message. */
bool ruled_mode_find(const Lamp *lamp, const RuleSet *rules, const char *rules_name,
                     RuledMode *found, lid_error *error);

#endif
