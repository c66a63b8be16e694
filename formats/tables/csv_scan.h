/* What the readers of a CSV matrix and of a CSV list share. */
#ifndef LID_CSV_SCAN_H
#define LID_CSV_SCAN_H

#include "formats/tables/cells/cell_units.h"
#include "formats/tables/cells/claims.h"
#include "formats/tables/cells/csv_label.h"
#include "formats/tables/cells/csv_table.h"

typedef struct CsvScan {
    Reading *reading;
    CsvTable table;
    const CsvRow *header; /* NULL for a list whose columns the user names */
    const CsvRow *units;  /* under the header: units, or a pivot table's second name; or NULL */
    RowRange data;        /* comment rows in this range must be skipped */
    bool has_cell_units;  /* some cells are written as "200 lx" */

    /* From the lines round the table. */
    Claims claims;
    Across noted_across;
    Geometry geometry;
    Across c_gamma_across; /* as angles such as "C90" show it */
} CsvScan;

static inline size_t csv_scan_header_line(const CsvScan *scan)
{
    return scan->header ? scan->header->line : 1;
}

/* Keeps a line outside the table as metadata, and records what it says about the numbers. */
void csv_scan_note(CsvScan *scan, const CsvRow *row);

/* The comments that our own export leaves, which are taken as they stand. */
bool csv_row_is_own_note(const CsvTable *table, const CsvRow *row);
bool csv_scan_own_note(CsvScan *scan, const CsvRow *row);

/* How clearly the headings say that their numbers are angles. */
typedef enum Naming {
    NAMED_AS_COUNTS, /* "row", "pixel" */
    NAMED_NOT,
    NAMED_X_Y,
    NAMED_H_V
} Naming;

/* Refuses, or warns of, angles that look like the numbers of rows and columns. */
bool csv_scan_doubt_counting(const CsvScan *scan, Axis h, Axis v, Naming naming);

/* Fails unless a row has `width` cells, counting blank ones at its end where it is short. */
bool csv_scan_check_width(const CsvScan *scan, const CsvRow *row, size_t width);

static inline const char *csv_scan_angle_name(const CsvScan *scan, Role role)
{
    return role == ROLE_H ? reading_h_name(scan->reading) : reading_v_name(scan->reading);
}

bool csv_scan_angle(const CsvScan *scan, const CsvRow *row, size_t column, Role role,
                    double *angle_deg);

/* The unit that the readings in these columns carry, or NULL. Fails if `heading` gives another. */
bool csv_scan_cell_unit(const CsvScan *scan, ColumnRange columns, Span heading, const char **unit);

/* A missing reading gives NaN. */
bool csv_scan_value(CsvScan *scan, const CsvRow *row, size_t column, double cd_per_value,
                    float *cd);

/* Warns if the file ends in this column with a number that looks truncated. */
void csv_scan_doubt_end(const CsvScan *scan, size_t column);

/* Adds the finished table to the lamp. `hole_line` is the line of its first missing reading, or
 * 0. */
bool csv_scan_finish(CsvScan *scan, Span name, Distribution *table, size_t hole_line);

bool csv_matrix_read(CsvScan *scan);
bool csv_list_read(CsvScan *scan);

#endif
