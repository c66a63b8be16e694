#include "formats/tables/csv_scan.h"

#include "base/maths.h"
#include "formats/lamp/reading/c_gamma.h"

bool csv_scan_check_width(const CsvScan *scan, const CsvRow *row, size_t width)
{
    if (row->count <= width && row->written >= width) {
        return true;
    }
    bool is_last = row == &scan->table.rows.items[scan->table.rows.count - 1];
    const char *cause = is_last && row->count < width ? "the file is cut short" : "a ragged row";
    return reading_fail(scan->reading, row->line, "%s: %zu cells where the header has %zu", cause,
                        row->count, width);
}

/* From `first`, in steps of one. */
static bool counts_from(Axis axis, double first)
{
    for (size_t i = 0; i < axis.count; i++) {
        if (axis.deg[i] != first + (double)i) {
            return false;
        }
    }
    return true;
}

static bool counts(Axis axis)
{
    return counts_from(axis, 0) || counts_from(axis, 1);
}

bool csv_scan_doubt_counting(const CsvScan *scan, Axis h, Axis v, Naming naming)
{
    size_t line = csv_scan_header_line(scan);
    bool both_from_1 = counts_from(h, 1) && counts_from(v, 1);
    bool either_counts = counts(h) || counts(v);
    if ((naming == NAMED_NOT && both_from_1) || (naming == NAMED_AS_COUNTS && either_counts)) {
        return reading_fail(scan->reading, line,
                            "the rows or columns are numbered, as pixels are, and have no angles; "
                            "if the numbers are degrees, say so with --across h or --across v");
    }
    bool is_doubtful = (naming == NAMED_NOT && either_counts) ||
                       (naming == NAMED_X_Y && counts(h) && counts(v)) || both_from_1;
    if (is_doubtful) {
        reading_warn(scan->reading, line,
                     "the angles count up by one, like the numbers of rows or pixels, but are "
                     "read as degrees");
    }
    return true;
}

static bool has_sides(const CsvTable *table, const CsvRow *row)
{
    for (size_t column = 0; row && column < row->count; column++) {
        CellSuffix suffix = csv_kind(table, row, column).suffix;
        if (suffix == SUFFIX_LEFT_RIGHT || suffix == SUFFIX_UP_DOWN) {
            return true;
        }
    }
    return false;
}

/* The regulations write "V" for the line H = 0, between 1L and 1R. Likewise they write "H" for V =
 * 0, between 1U and 1D. */
static bool names_zero(const CsvScan *scan, const CsvRow *row, size_t column, Role role)
{
    const CsvTable *table = &scan->table;
    return span_is(csv_text(table, row, column), role == ROLE_H ? "V" : "H") &&
           (has_sides(table, scan->header) ||
            has_sides(table, &table->rows.items[scan->data.first]));
}

bool csv_scan_angle(const CsvScan *scan, const CsvRow *row, size_t column, Role role,
                    double *angle_deg)
{
    CellKind kind = csv_kind(&scan->table, row, column);
    CellSuffix side = role == ROLE_H ? SUFFIX_LEFT_RIGHT : SUFFIX_UP_DOWN;
    *angle_deg = csv_number(&scan->table, row, column);
    const char *name = csv_scan_angle_name(scan, role);
    if (kind.form == CELL_TEXT && names_zero(scan, row, column, role)) {
        *angle_deg = 0;
        return true;
    }
    if (!cell_is_number(kind) || (kind.suffix > SUFFIX_DEGREES && kind.suffix != side)) {
        Span text = csv_text(&scan->table, row, column);
        return reading_fail(scan->reading, row->line, "\"%.*s\" in column %zu is not an angle %s",
                            SPAN_QUOTE(text), column + 1, name);
    }
    return (*angle_deg >= -180 && *angle_deg < 361) ||
           reading_fail(scan->reading, row->line, "%s = %g° in column %zu is outside -180° to 360°",
                        name, *angle_deg, column + 1);
}

bool csv_scan_cell_unit(const CsvScan *scan, ColumnRange columns, Span heading, const char **unit)
{
    *unit = NULL;
    if (scan->has_cell_units &&
        !csv_find_cell_unit(&scan->table, scan->data, columns, unit, scan->reading->error)) {
        return false;
    }
    if (!*unit || scan->reading->options->csv.unit) {
        return true;
    }
    Unit stated = label_named_unit(heading);
    return stated == UNIT_UNSTATED || stated == label_unit(span_of(*unit)) ||
           reading_fail(scan->reading, csv_scan_header_line(scan),
                        "the cells under \"%.*s\" are in %s; --unit settles it",
                        SPAN_QUOTE(heading), *unit);
}

bool csv_scan_value(CsvScan *scan, const CsvRow *row, size_t column, double cd_per_value, float *cd)
{
    CellKind kind = csv_kind(&scan->table, row, column);
    if (kind.form == CELL_BLANK || kind.form == CELL_MISSING) {
        *cd = NAN;
        return true;
    }
    if (kind.form == CELL_TEXT || kind.suffix != SUFFIX_NONE) {
        Span text = csv_text(&scan->table, row, column);
        return reading_fail(scan->reading, row->line, "\"%.*s\" in column %zu is not a number",
                            SPAN_QUOTE(text), column + 1);
    }
    double value = csv_number(&scan->table, row, column) * cd_per_value;
    if (!(fabs(value) <= MAX_INTENSITY_CD)) {
        return reading_fail(scan->reading, row->line, "%g cd in column %zu is past the limit of %g",
                            value, column + 1, MAX_INTENSITY_CD);
    }
    reading_watch(scan->reading, value, row->line);
    *cd = (float)value;
    return true;
}

void csv_scan_doubt_end(const CsvScan *scan, size_t column)
{
    const CsvTable *table = &scan->table;
    const CsvRow *last = &table->rows.items[table->rows.count - 1];
    if (table->ends_in_digit && scan->data.end == table->rows.count &&
        column + 1 == last->written) {
        reading_doubt_last_value(scan->reading, last->line, csv_number(table, last, column),
                                 csv_number(table, last - 1, column));
    }
}

/* A CSV file does not state its symmetry, so a warning tells what was assumed. */
static bool finish_c_gamma(Reading *reading, Span name, const Distribution *table, size_t line)
{
    Symmetry symmetry = symmetry_implied_by(table->h);
    if (symmetry != SYMMETRY_NONE) {
        reading_warn(reading, line,
                     "the planes from C%g to C%g are mirrored to go all round, as in an IES file",
                     axis_first_deg(table->h), axis_last_deg(table->h));
    }
    return reading_add_c_gamma(reading, name, table, symmetry, line);
}

bool csv_scan_finish(CsvScan *scan, Span name, Distribution *table, size_t hole_line)
{
    size_t line = csv_scan_header_line(scan);
    if (scan->reading->has_c_gamma) {
        return (hole_line == 0 || reading_settle_holes(scan->reading, table, hole_line)) &&
               finish_c_gamma(scan->reading, name, table, line);
    }
    table->geometry = scan->geometry;
    return reading_unwrap_angles(scan->reading, table, line) &&
           (hole_line == 0 || reading_settle_holes(scan->reading, table, hole_line)) &&
           reading_add_source(scan->reading, name, table, line);
}
