/* A batch as tables, for CSV or a workbook: the samples' readings, their margins, and the
 * statistics. */
#ifndef LID_BATCH_TABLES_H
#define LID_BATCH_TABLES_H

#include "formats/results/result_table.h"
#include "tools/lab/studies/batch/batch_result.h"

void batch_as_tables(ResultTables *tables, const BatchResult *batch);

#endif
