/* A batch as text, for a terminal. */
#ifndef LID_BATCH_TEXT_H
#define LID_BATCH_TEXT_H

#include "tools/lab/studies/batch/batch_result.h"

void batch_as_text(Buffer *out, const BatchResult *batch);

#endif
