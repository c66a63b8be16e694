/* An Excel workbook (ECMA-376): a zip archive of XML files, one of them for each sheet. */
#ifndef LID_WORKBOOK_H
#define LID_WORKBOOK_H

#include "base/list.h"
#include "formats/base/archive.h"

enum {
    MAX_SHEETS = 16384
};

typedef struct Sheet {
    char *name;
    char *member_name; /* in the archive */
    bool is_hidden;
} Sheet;

/* How a cell shows its number, where that changes what the number means. */
typedef enum NumberStyle {
    STYLE_PLAIN,
    STYLE_PERCENT,
    STYLE_DATE
} NumberStyle;

typedef LIST_OF(NumberStyle) NumberStyles;

typedef struct Workbook {
    Archive archive;
    bool is_other_archive; /* after a failure: this is no workbook at all */
    LIST_OF(Sheet) sheets; /* those with cells, so no charts */
    Buffer strings;        /* the shared strings, each with its NUL */
    LIST_OF(size_t) string_offsets;
    NumberStyles styles; /* by a cell's attribute s */
    bool counts_days_from_1904;
} Workbook;

/* The bytes must outlive the workbook. Close it whatever this returns. */
bool workbook_open(Workbook *book, Span bytes, const char *path, lid_error *error);
void workbook_close(Workbook *book);

/* As in Excel, the case does not count. NULL if there is none. */
const Sheet *workbook_find_sheet(const Workbook *book, const char *name);

/* Appends the text of a shared or inline string, whose pieces may each have their own font. */
void workbook_add_string(Buffer *to, const XmlElement *string);

#endif
