/* One line of a drive log, split into cells by libcsv. */
#ifndef LID_DRIVE_LOG_ROW_H
#define LID_DRIVE_LOG_ROW_H

#include "base/list.h"
#include "formats/base/buffer.h"
#include "formats/base/span.h"

/* Start it zeroed. It reuses its memory from line to line. */
typedef struct LogRow {
    Buffer text;          /* of all cells, with nothing between them */
    LIST_OF(size_t) ends; /* of each cell in that text, blank ones at the row's end included */
    size_t count;         /* of the cells up to the last that is not blank; 0 for a comment */
} LogRow;

/* Fails only for lack of memory. */
bool log_row_split(LogRow *row, Span line, char separator, lid_error *error);
void log_row_free(LogRow *row);

Span log_row_cell(const LogRow *row, size_t column); /* empty past the row's end */

#endif
