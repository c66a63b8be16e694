/* Tables of results for people to read. Call these in the C locale. */
#ifndef LID_RESULTS_TEXT_H
#define LID_RESULTS_TEXT_H

#include "formats/base/number.h"
#include "formats/results/result_table.h"

/* The text of a cell, or its number as it is to be shown, which is then kept in `room`. A column
 * beyond the row's end is empty. */
const char *result_cell_words(const ResultRow *row, size_t column, NumberText *room);

/* The headings and the rows in columns, for a terminal. The notes are left out. */
void result_table_as_text(Buffer *out, const ResultTable *table);

#endif
