/* A check as tables, for CSV files and workbooks. */
#ifndef LID_CHECK_TABLE_H
#define LID_CHECK_TABLE_H

#include "formats/results/result_table.h"
#include "tools/lab/check/findings.h"

/* Adds a table called `name`, with a row for each test of each judged beam. If colour was judged,
 * a second table follows. */
void check_add_tables(ResultTables *tables, const char *name, const Findings *findings);

/* Adds two notes to the last table: where the beams were measured, and what was done to them. */
void result_note_histories(ResultTables *tables, const Histories *histories);

ResultMark verdict_mark(Verdict verdict);

/* Adds a cell with the verdict's name and its mark. */
void result_verdict(ResultTables *tables, Verdict verdict);

#endif
