/* A table of results in a PDF. */
#ifndef LID_RESULT_PAGES_H
#define LID_RESULT_PAGES_H

#include "formats/results/result_table.h"
#include "tools/plot/drawing/document.h"

/* Writes the table's name, its headings and its rows, on one page if they fit. The notes are left
 * out. Columns are as wide as their cells, and where room is short the widest ones give way. */
void document_result_table(Document *document, const ResultTable *table);

#endif
