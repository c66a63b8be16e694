/* One list of options serves several rule sets and ratings. Each takes those that suit it, and an
 * option is warned of or refused only if it suits none. */
#ifndef LID_SHARED_OPTIONS_H
#define LID_SHARED_OPTIONS_H

#include "tools/lab/check/check_request.h"
#include "tools/lab/ratings/rating.h"

typedef struct RuleSets {
    const RuleSet *items; /* as they are written */
    size_t count;
} RuleSets;

/* The request without the options that are meant for the other sets. */
CheckRequest request_for_rule_set(CheckRequest shared, RuleSets all, size_t number);

/* As rules_warn_of_idle_options, for the options that no set heeds. */
void rule_sets_warn_of_idle_options(RuleSets all, const OptionSet *set, Lamp *lamp);

/* Whether an option of `rate`, as a word such as "runs=middle", is for that scheme. */
bool rating_heeds(RatingKind kind, const char *word);

#endif
