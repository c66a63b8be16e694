/* A batch as a PDF, or its margins alone as a PNG or SVG. */
#ifndef LID_BATCH_REPORT_H
#define LID_BATCH_REPORT_H

#include "tools/lab/studies/batch/batch_result.h"

bool batch_report_write(const char *path, const BatchResult *batch, lid_error *error);

#endif
