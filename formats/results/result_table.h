/* The results of a command as tables, which result_files.h writes as CSV or as a workbook.
 *
 *     result_table_add(tables, "Samples");
 *     result_note(tables, "Rules: %s", rules->title);
 *     RESULT_HEADINGS(tables, "Sample", "Peak, cd", "Verdict");
 *     result_row(tables);
 *     result_text(tables, name);
 *     result_number(tables, peak_cd, 0);
 *     result_text(tables, "fail");
 *     result_mark(tables, MARK_FAILED);
 *
 * Each call adds to the last table or row. Like a Buffer, the tables remember that memory ran out,
 * so only the writer checks. Start them zeroed. */
#ifndef LID_RESULT_TABLE_H
#define LID_RESULT_TABLE_H

#include "base/list.h"
#include "formats/base/buffer.h"

/* A workbook shows a mark as a colour. A CSV file cannot, so a row should say it in words too. */
typedef enum ResultMark {
    MARK_NONE,
    MARK_DOUBTFUL,
    MARK_FAILED,
    MARK_BEST /* of the figures in its row */
} ResultMark;

typedef enum ResultKind {
    RESULT_EMPTY,
    RESULT_TEXT,
    RESULT_NUMBER
} ResultKind;

enum {
    RESULT_MOST_DECIMALS = 6
};

typedef struct ResultCell {
    ResultKind kind;
    ResultMark mark;
    char *text;
    double number;
    int decimals; /* to show; the number itself is not rounded to them */
} ResultCell;

typedef LIST_OF(ResultCell) ResultRow;

typedef struct ResultTable {
    char *name;
    ResultRow notes_above; /* a cell of text for each line; the first is the table's title */
    ResultRow headings;
    LIST_OF(ResultRow) rows;
    ResultRow notes_below;
} ResultTable;

typedef struct ResultTables {
    ResultTable *items;
    size_t count, capacity;
    bool failed;
} ResultTables;

/* All text is copied, as valid UTF-8 on one line. A table may have any name: the workbook's writer
 * makes it legal and unique. */
void result_table_add(ResultTables *tables, const char *name);

/* A note that is added before the headings stands above them and stays in view, so keep those to a
 * few. Later notes stand below the table. An empty note is left out. */
void result_note(ResultTables *tables, const char *format, ...) LID_PRINTF(2);
void result_note_lines(ResultTables *tables, const Buffer *lines); /* a note for each line */

/* These add to the headings so far. A heading names its unit, as in "Margin, %". */
void result_heading(ResultTables *tables, const char *format, ...) LID_PRINTF(2);
void result_headings(ResultTables *tables, const char *const *headings); /* they end at a NULL */
#define RESULT_HEADINGS(tables, ...)                                                               \
    result_headings(tables, (const char *const[]){__VA_ARGS__, NULL})

void result_row(ResultTables *tables);
void result_empty(ResultTables *tables);
void result_text(ResultTables *tables, const char *text); /* NULL or "" is an empty cell */
void result_printf(ResultTables *tables, const char *format, ...) LID_PRINTF(2);

/* NaN or an infinity is an empty cell. The second shows three or more significant digits, which
 * suits candela and lux. */
void result_number(ResultTables *tables, double number, int decimals);
void result_figure(ResultTables *tables, double number);

void result_mark(ResultTables *tables, ResultMark mark);     /* the last cell */
void result_mark_row(ResultTables *tables, ResultMark mark); /* the last row's cells so far */

/* Adds a copy of each of `others`. */
void result_tables_append(ResultTables *tables, const ResultTables *others);
void result_tables_free(ResultTables *tables);

size_t result_table_column_count(const ResultTable *table); /* of the headings or the longest row */
bool result_column_has_numbers(const ResultTable *table, size_t column);

#endif
