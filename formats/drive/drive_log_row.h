/* One line of a drive log, split into cells by libcsv. */
#ifndef LID_DRIVE_LOG_ROW_H
#define LID_DRIVE_LOG_ROW_H

#include "base/list.h"
#include "formats/base/buffer.h"
#include "formats/base/span.h"

/* Start it zeroed. It reuses its memory from line to line. */
typedef struct LogLine {
    Buffer text;          /* of all cells, with nothing between them */
    LIST_OF(size_t) ends; /* of each cell in that text, blank ones at the row's end included */
    size_t count;         /* of the cells up to the last that is not blank; 0 for a comment */
} LogLine;

/* Fails only for lack of memory. */
bool log_line_split(LogLine *row, Span line, char separator, lid_error *error);
void log_line_free(LogLine *row);

Span log_line_cell(const LogLine *row, size_t column); /* empty past the row's end */

#endif
