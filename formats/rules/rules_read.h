/* Rule sets as text. See lid-rules(5). */
#ifndef LID_RULES_READ_H
#define LID_RULES_READ_H

#include "base/embedded.h"
#include "base/error.h"
#include "formats/rules/rules.h"

/* The files of formats/rules/sets. */
extern const EmbeddedFile rule_files[];

/* The text of a built-in rule set, or NULL. */
const char *rules_built_in(const char *name);

/* A built-in rule set by its name, or else a file. */
bool rules_read(RuleSet *rules, const char *name_or_path, lid_error *error);

#endif
