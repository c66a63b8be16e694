/* A batch as JSON. */
#ifndef LID_BATCH_JSON_H
#define LID_BATCH_JSON_H

#include "formats/base/json.h"
#include "tools/lab/studies/batch/batch_result.h"

json_t *batch_as_json(const BatchResult *batch);

#endif
