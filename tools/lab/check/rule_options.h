/* Choosing a rule set. */
#ifndef LID_RULE_OPTIONS_H
#define LID_RULE_OPTIONS_H

#include "formats/base/options.h"
#include "tools/lab/check/findings.h"

typedef struct RuleOptions {
    const char *name;
    bool left_hand, led, low_mounted;
    CarSide side;
} RuleOptions;

void add_rule_options(OptionSet *set, RuleOptions *options);

/* A set that depends on the side of the car comes out for options->side, and fails without it. */
bool rule_options_read(const RuleOptions *options, RuleSet *rules, lid_error *error);

/* Empty, unless the mode seems not to be the beam that the rules are for. */
Sentence rules_doubt_of_mode(const RuleSet *rules, const LabBeam *chosen);

/* The same, and it is a warning of the lamp too. */
Sentence rules_warn_of_mode(const RuleSet *rules, const LabBeam *chosen);

#endif
