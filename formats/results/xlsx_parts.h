/* The parts of a workbook that hold its cells. See ECMA-376, part 1, chapter 18. */
#ifndef LID_XLSX_PARTS_H
#define LID_XLSX_PARTS_H

#include "formats/results/result_table.h"

#define XLSX_PROLOGUE "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
#define XLSX_SCHEMAS "http://schemas.openxmlformats.org/"
#define XLSX_NAMESPACE "xmlns=\"" XLSX_SCHEMAS "spreadsheetml/2006/main\""

/* The text of all sheets, which their cells refer to by number. */
typedef struct SharedStrings {
    Buffer xml;
    size_t count;
} SharedStrings;

/* Adds text as an element's content or an attribute's value. */
void xlsx_add_escaped(Buffer *out, const char *text);

void xlsx_add_styles(Buffer *out);
void xlsx_add_sheet(Buffer *out, const ResultTable *table, SharedStrings *strings);

#endif
