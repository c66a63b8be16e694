/* A whole check, for the commands that have parsed its options already:
 *
 *     RuleSet rules;
 *     check_request_read_rules(&request, right != NULL, &rules, error);
 *     Findings *findings = check_request_run(&request, &rules, left, right, error);
 */
#ifndef LID_CHECK_REQUEST_H
#define LID_CHECK_REQUEST_H

#include "tools/lab/check/rule_options.h"

typedef struct CheckRequest {
    RuleOptions rules;
    TextList only;
    bool auto_aim;
    int colour; /* 1 more than its index for colour_region, or 0 for none */
} CheckRequest;

void add_check_options(OptionSet *set, CheckRequest *request);
void add_candela_check_options(OptionSet *set, CheckRequest *request); /* all but --colour */

/* Reads the rule set as the request has it. Tests that --only or another option leaves out stay in
 * the list, marked `is_left_out`. For a pair these are the left lamp's rules. */
bool check_request_read_rules(const CheckRequest *request, bool is_pair, RuleSet *rules,
                              lid_error *error);

/* Judges a beam, or a pair, by a copy of those rules, and gives the left lamp the check's warnings.
 * `right` may be NULL. The findings point into the beams; free them with findings_free. */
Findings *check_request_run(const CheckRequest *request, const RuleSet *rules, LabBeam *left,
                            LabBeam *right, lid_error *error);

/* Findings of no lamp, which tell only the date and which tests are judged, and how. */
Findings *check_request_scope(const CheckRequest *request, const RuleSet *rules, lid_error *error);

#endif
