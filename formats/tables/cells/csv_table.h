/* A text table split into cells by libcsv, whatever its separator. Empty rows are dropped. */
#ifndef LID_CSV_TABLE_H
#define LID_CSV_TABLE_H

#include "formats/base/cell.h"
#include "formats/lamp/reading/reading.h"

typedef struct CsvRow {
    size_t line;
    Span text;       /* as written, after any comment mark */
    bool is_comment; /* a header may be commented out too */
    size_t first;    /* its cells are first, first + 1, ... of the table */
    size_t written;  /* the number of cells, including trailing blank ones */
    size_t count;    /* the number of cells up to the last that is not blank */
    size_t indent;   /* blank cells at its start */
    size_t next;     /* the next row that is no comment, or the number of rows */
} CsvRow;

typedef struct CellText {
    size_t cell, offset, size;
} CellText;

typedef struct CsvTable {
    const char *path;
    char separator;     /* ' ' for runs of blanks */
    bool ends_in_digit; /* the text ends in a digit, with no final newline */
    /* Columns hold different quantities, as in a list with times and candela. */
    bool columns_differ;
    LIST_OF(CsvRow) rows;
    LIST_OF(double) numbers;
    LIST_OF(CellKind) kinds;
    LIST_OF(CellText) texts; /* of each row, from its first cell that is no number */
    Buffer text_bytes;
} CsvTable;

/* With `keep_all_text`, numbers keep their spelling too. The text must outlive the table. */
bool csv_table_parse(CsvTable *table, Span text, bool keep_all_text, const char *path,
                     lid_error *error);

/* More rows of a table whose separator is known, as they come down a pipe. */
bool csv_table_parse_more(CsvTable *table, Span text, char separator, const char *path,
                          lid_error *error);

/* As csv_table_parse, with the separator given. One of 0 is found from the text. */
bool csv_table_parse_separated(CsvTable *table, Span text, char separator, bool keep_all_text,
                               const char *path, lid_error *error);
void csv_table_free(CsvTable *table);

/* Past a row's end, cells are blank. */
static inline CellKind csv_kind(const CsvTable *table, const CsvRow *row, size_t column)
{
    return column < row->written ? table->kinds.items[row->first + column] : (CellKind){0};
}

static inline double csv_number(const CsvTable *table, const CsvRow *row, size_t column)
{
    return column < row->written ? table->numbers.items[row->first + column] : 0;
}

Span csv_text(const CsvTable *table, const CsvRow *row, size_t column); /* empty if not kept */

/* Gives a cell of text another spelling. False if memory runs out. */
bool csv_replace_text(CsvTable *table, const CsvRow *row, size_t column, Span text);
size_t csv_count_numbers(const CsvTable *table, const CsvRow *row);

/* Rows `first` up to but not including `end`. */
typedef struct RowRange {
    size_t first, end;
} RowRange;

/* Whether a column holds remarks such as "checked", and nothing like a number. */
bool csv_column_is_words(const CsvTable *table, RowRange rows, size_t column);

/* Whether it runs 0, 1, 2, ... or 1, 2, 3, ... */
bool csv_column_counts_rows(const CsvTable *table, RowRange rows, size_t column);

/* The decimal mark that some number in these rows shows beyond doubt, unless both are shown. */
DecimalMark csv_shown_decimal_mark(const CsvTable *table, RowRange rows);

/* Decides from all these rows whether "1,234" and "1.234" mean thousands, and corrects their values
 * if so. `mark` is the decimal mark that the user or the kind of table prescribes. */
bool csv_settle_decimals(CsvTable *table, RowRange rows, DecimalMark mark, Lamp *warnings,
                         lid_error *error);

#endif
