/* What `check` prints. */
#ifndef LID_CHECK_PRINT_H
#define LID_CHECK_PRINT_H

#include "formats/plot/check_words.h"

void check_print_text(const Findings *findings);
void check_print_json(const Findings *findings);

#endif
