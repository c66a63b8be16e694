/* What can be told of a CSV file from its lines, before they are split into cells. */
#ifndef LID_CSV_LINES_H
#define LID_CSV_LINES_H

#include "formats/base/span.h"

/* If the line is a comment, leaves only its text. */
bool csv_take_comment_mark(Span *line);

/* Takes Excel's first line "sep=;" and gives its separator, or 0 if there is no such line. */
char csv_take_separator_line(Lines *lines);

char csv_find_separator(Span text);

/* Extends `line`, the one last taken, over the following ones while a quote is open. */
Span csv_join_quoted_lines(Lines *lines, Span line, char separator);

#endif
