/* A typed table with a quantity in each column, such as a dimming curve or a lens's dots. This
 * finds it among its titles and remarks, with its headings and units. Its reader says what they
 * mean. */
#ifndef LID_NUMBER_TABLE_H
#define LID_NUMBER_TABLE_H

#include "formats/tables/cells/cell_units.h"
#include "formats/tables/typed/table_file.h"

typedef struct NumberTableKind {
    size_t least_numbers;         /* in a row */
    bool (*knows)(Span heading);  /* by this, a header in a comment is told from a remark */
    const char *columns_in_words; /* for messages */
} NumberTableKind;

typedef struct NumberColumn {
    size_t index;     /* among a row's cells */
    Span heading;     /* empty if there is none */
    Span unit_cell;   /* from the row of units, or empty */
    const char *unit; /* as known_unit gives it: of that cell, the heading or the first number */
} NumberColumn;

typedef struct NumberTable {
    Buffer text; /* without the comments that end its lines */
    CsvTable cells;
    Lamp *lamp; /* takes the warnings */
    lid_error *error;
    LIST_OF(NumberColumn) columns; /* those with numbers; columns of remarks are left out */
    LIST_OF(const CsvRow *) rows;  /* at least one; remarks are left out */
    bool has_header;
    size_t header_line; /* or that of the first row */
    DecimalMark mark;   /* if the numbers show it */
} NumberTable;

/* Free the table whatever this returns. */
bool number_table_read(NumberTable *table, TableText content, const NumberTableKind *kind,
                       Lamp *lamp, lid_error *error);
void number_table_free(NumberTable *table);

/* With the column's unit, if the cell has none of its own. "1.234" is not settled yet. */
Quantity number_table_cell(const NumberTable *table, const CsvRow *row, const NumberColumn *column);

void number_table_pass_over(const NumberTable *table, const NumberColumn *column); /* warns */

#define number_table_fail(table, line, ...)                                                        \
    lid_fail((table)->error, (table)->cells.path, line, __VA_ARGS__)
#define number_table_warn(table, line, ...)                                                        \
    lamp_warn((table)->lamp, (table)->cells.path, line, __VA_ARGS__)

#endif
