/* Tables of results as files. Call these in the C locale. */
#ifndef LID_RESULT_FILES_H
#define LID_RESULT_FILES_H

#include "formats/results/result_table.h"

/* The file starts with the first table's headings, so that any program reads it as a plain table.
 * A table's notes follow its rows, as lines that start with "#". Each further table comes after an
 * empty line and a "#" line with its name. */
void results_as_csv(Buffer *out, const ResultTables *tables);

/* A sheet for each table. `path` is for the message if a table is too large for a sheet. */
bool results_as_xlsx(Buffer *out, const ResultTables *tables, const char *path, lid_error *error);

#endif
