/* One cell of a sheet, spelled as in a CSV file. */
#ifndef LID_SHEET_CELL_H
#define LID_SHEET_CELL_H

#include "formats/workbook/workbook.h"

/* Not a comma, after which "1,234" in a cell of text would pass for thousands. */
#define SHEET_SEPARATOR ';'

typedef enum SheetCell {
    SHEET_CELL_BLANK,
    SHEET_CELL_NUMBER,
    SHEET_CELL_TEXT,
    SHEET_CELL_UNCALCULATED, /* a formula with no stored value */
    SHEET_CELL_DAMAGED
} SheetCell;

/* Replaces `text` with the spelling of the element <c>. The C locale must be in use. */
SheetCell sheet_cell_spell(const Workbook *book, const XmlElement *cell, Buffer *text);

/* Appends a cell's spelling, on one line, and quoted if it must be. */
void sheet_cell_add_quoted(Buffer *to, Span text);

#endif
