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
typedef enum StyleKind {
    STYLE_PLAIN,
    STYLE_PERCENT,
    STYLE_DATE
} StyleKind;

typedef struct NumberStyle {
    StyleKind kind;
    char unit[12]; /* shown beside the number, or empty */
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
    bool awaits_calculation; /* a script wrote it, and left its formulas to the next program */
} Workbook;

/* The bytes must outlive the workbook. Close it whatever this returns. */
bool workbook_open(Workbook *book, Span bytes, const char *path, lid_error *error);
void workbook_close(Workbook *book);

/* As in Excel, the case does not count. NULL if there is none. */
const Sheet *workbook_find_sheet(const Workbook *book, const char *name);

/* The first sheet with one of these names, which have blanks between; or NULL. */
const Sheet *workbook_find_one_of(const Workbook *book, const char *names);

/* Sets the error, which lists the sheets that there are, and returns false. */
bool workbook_fail_for_lack_of(const Workbook *book, Span name, lid_error *error);

/* Appends text in which characters may be escaped as "_x000D_". */
void workbook_add_text(Buffer *to, const char *text);

/* Appends the text of a shared or inline string, whose pieces may each have their own font. */
void workbook_add_string(Buffer *to, const XmlElement *string);

#endif
