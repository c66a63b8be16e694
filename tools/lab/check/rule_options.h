/* Choosing a rule set. */
#ifndef LID_RULE_OPTIONS_H
#define LID_RULE_OPTIONS_H

#include "formats/base/options.h"
#include "tools/lab/check/findings.h"

typedef struct RuleOptions {
    const char *name;
    bool left_hand, led, low_mounted, production;
    CarSide side;
} RuleOptions;

void add_rule_options(OptionSet *set, RuleOptions *options);

/* Reads the chosen rule set. One that depends on the side of the car is made for options->side, and
 * fails if no side is given. */
bool rule_options_read(const RuleOptions *options, RuleSet *rules, lid_error *error);

/* For a message: the options that can leave tests out, as far as they were given. */
const char *rule_options_that_leave_out(const RuleOptions *options);

/* Which options have an effect on a rule set. */
typedef struct RuleScopes {
    OptionScope of_limits[2], of_mirroring[2];
} RuleScopes;

RuleScopes rule_option_scopes(const RuleSet *rules);

/* Gives the lamp a warning for each of them that was given and has none. */
void rules_warn_of_idle_options(const RuleSet *rules, const OptionSet *set, Lamp *lamp);

void rule_scopes_warn_of_idle(const RuleScopes *scopes, const OptionSet *set, Lamp *lamp);

/* Gives the lamp the rule file's own warning, if it has one, and returns it. */
Sentence rules_warn_of_reading(const RuleSet *rules, Lamp *lamp);

/* Guesses which beam a name stands for from its words, as in "low_beam" or "Fernlicht 2". */
RuledBeam ruled_beam_of_name(const char *name);

/* A warning if the mode seems not to be the beam that the rules are for, and otherwise empty. */
Sentence rules_doubt_of_mode(const RuleSet *rules, const LabBeam *chosen);

/* Like rules_doubt_of_mode, but also adds the sentence to the lamp's warnings. */
Sentence rules_warn_of_mode(const RuleSet *rules, const LabBeam *chosen);

#endif
