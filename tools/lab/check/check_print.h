/* A check as a table of text, and as JSON. */
#ifndef LID_CHECK_PRINT_H
#define LID_CHECK_PRINT_H

#include "formats/base/json.h"
#include "tools/lab/check/check_words.h"

void check_as_text(Buffer *out, const Findings *findings);
json_t *check_as_json(const Findings *findings);

/* The part of that which is about one judged beam: its verdict, aim, cut-off and tests. */
json_t *check_result_as_json(const RuleSet *rules, const CheckResult *check);

#endif
