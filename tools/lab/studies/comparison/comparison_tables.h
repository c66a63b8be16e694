/* The figures of a comparison, in rows, with the best of each row marked. */
#ifndef LID_COMPARISON_TABLES_H
#define LID_COMPARISON_TABLES_H

#include "formats/results/result_table.h"
#include "tools/lab/studies/comparison/comparison.h"

/* Headed by the designs' letters, or for a file by their names too. The first table has the light
 * and the ratings, and a second the margins. */
void comparison_add_tables(ResultTables *tables, const Comparison *comparison, bool has_names);

void comparison_as_text(Buffer *out, const Comparison *comparison);

#endif
