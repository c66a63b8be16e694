/* A sheet as the text of a CSV file, so that one set of rules reads both. Line N is row N. */
#ifndef LID_SHEET_H
#define LID_SHEET_H

#include "formats/lamp/lamp.h"
#include "formats/workbook/sheet_cell.h"

typedef struct SheetText {
    Buffer path; /* for messages: "lamp.xlsx[low]" */
    Buffer text; /* with SHEET_SEPARATOR between the cells; empty if the sheet is */
} SheetText;

/* Start the text zeroed, and free it whatever this returns. `lamp` takes the warnings. If it is
 * NULL, they are errors. */
bool sheet_read(Workbook *book, const Sheet *sheet, SheetText *text, Lamp *lamp, lid_error *error);
void sheet_text_free(SheetText *text);

#endif
