/* A check as a table of text, and as JSON. */
#ifndef LID_CHECK_PRINT_H
#define LID_CHECK_PRINT_H

#include "formats/base/json.h"
#include "tools/lab/check/check_words.h"

void check_as_text(Buffer *out, const Findings *findings);
json_t *check_as_json(const Findings *findings);

#endif
