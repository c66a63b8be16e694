/* Numbers that carry their unit, as in "200 lx" and "350mA". A sheet's cell is spelled so if its
 * number format shows a unit. */
#ifndef LID_CELL_UNITS_H
#define LID_CELL_UNITS_H

#include "formats/tables/cells/csv_table.h"

/* A unit that we know, as a heading would write it: "[lx]" for "Lux". NULL for any other text. */
const char *known_unit(Span text);

typedef struct Quantity {
    double value;
    CellKind kind;    /* of the number alone */
    const char *unit; /* from known_unit, or NULL */
} Quantity;

/* As cell_parse, but a known unit may follow the number. */
Quantity quantity_parse(Span text);

/* Reads "1.234" and "1,234" as thousands if `mark` is the other one. Returns false, and leaves the
 * decimal, if the number is such a one and the mark is unstated. */
bool quantity_settle(Quantity *quantity, DecimalMark mark);

/* The known unit that ends a heading, as in "If (mA)", "I/A", "flux in lm" and "U_V"; or NULL. */
const char *heading_unit(Span heading);

/* Turns such cells into numbers in the rows of a scan. They keep their text. Returns whether there
 * were any. */
bool csv_read_cell_units(CsvTable *table);

/* Columns `first` up to but not including `end`. */
typedef struct ColumnRange {
    size_t first, end;
} ColumnRange;

/* The one unit that these cells carry, or NULL. Fails if they carry two. */
bool csv_find_cell_unit(const CsvTable *table, RowRange rows, ColumnRange columns,
                        const char **unit, lid_error *error);

#endif
