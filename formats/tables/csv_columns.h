/* What each column of a CSV list holds: an angle, the reading, a source, or a remark. */
#ifndef LID_CSV_COLUMNS_H
#define LID_CSV_COLUMNS_H

#include "formats/tables/csv_scan.h"

typedef struct Column {
    Span label, unit_label;
    Role role; /* ROLE_OTHER is a source */
    double cd_per_value;
} Column;

typedef struct Columns {
    Column *items;
    size_t count, capacity;
    size_t h, v;
    size_t value;        /* SIZE_MAX where there are several sources */
    size_t cie_x, cie_y; /* of the one source's colour, or both SIZE_MAX */
} Columns;

/* From the header or the user's --columns. Free the items whatever this returns. */
bool csv_columns_find_angles(CsvScan *scan, Columns *columns);

/* Chooses the reading or the sources, and finds their units. The rows must have the same width. */
bool csv_columns_find_values(CsvScan *scan, Columns *columns);

#endif
