/* A CSV matrix: one angle across the header, the other down the first column. */
#include "base/half.h"
#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/cells/vocabulary.h"
#include "formats/tables/csv_c_gamma.h"

/* An angle, and the row or column of the file that it heads. */
typedef struct Heading {
    double deg;
    const CsvRow *row;
    size_t column;
} Heading;

typedef LIST_OF(Heading) Headings;

typedef struct Matrix {
    CsvScan *scan;
    size_t angle_column; /* of the data rows */
    size_t header_shift; /* 1 where the header has no corner cell at all */
    size_t header_end;   /* past the last angle, as totals may follow */
    Span corner;
    Across across;
    Headings columns, rows;
    bool columns_in_order;
    bool names_no_angle; /* so H across is only an assumption */
} Matrix;

static Across across_by_suffix(const Matrix *matrix)
{
    const CsvScan *scan = matrix->scan;
    const CsvRow *first_row = &scan->table.rows.items[scan->data.first];
    CellSuffix above = csv_kind(&scan->table, scan->header, matrix->header_end - 1).suffix;
    CellSuffix beside = csv_kind(&scan->table, first_row, matrix->angle_column).suffix;
    if (above == SUFFIX_UP_DOWN || beside == SUFFIX_LEFT_RIGHT) {
        return ACROSS_V;
    }
    return above == SUFFIX_LEFT_RIGHT || beside == SUFFIX_UP_DOWN ? ACROSS_H : ACROSS_UNSTATED;
}

/* A pivot table names the angle that runs down on a row of its own. */
static Across across_by_pivot(const Matrix *matrix)
{
    const CsvScan *scan = matrix->scan;
    Role down = scan->units ? label_role(csv_text(&scan->table, scan->units, matrix->angle_column))
                            : ROLE_OTHER;
    if ((down != ROLE_H && down != ROLE_V) || label_role(matrix->corner) == down) {
        return ACROSS_UNSTATED;
    }
    return down == ROLE_V ? ACROSS_H : ACROSS_V;
}

/* Refuses type C angles, radians, and places on a wall. */
static bool check_coordinates(const Matrix *matrix, Span label)
{
    Reading *reading = matrix->scan->reading;
    size_t line = matrix->scan->header->line;
    if (has_word(label, "c " POLAR_WORDS)) {
        return fail_as_type_c(reading, line);
    }
    if (label_scales_degrees(label) && !label_unit(label)) {
        reading_warn(reading, line, "\"%.*s\" is read as plain degrees", SPAN_QUOTE(label));
    }
    return !label_denies_degrees(label) ||
           reading_fail(reading, line, "the corner \"%.*s\" does not mean H and V in degrees",
                        SPAN_QUOTE(label));
}

static bool settle_across(Matrix *matrix)
{
    const CsvScan *scan = matrix->scan;
    Reading *reading = scan->reading;
    size_t line = scan->header->line;
    if (!check_coordinates(matrix, matrix->corner) ||
        (scan->units &&
         !check_coordinates(matrix, csv_text(&scan->table, scan->units, matrix->angle_column)))) {
        return false;
    }
    matrix->across = reading->options->csv.across;
    if (!matrix->across && reading->has_c_gamma) {
        matrix->across = c_gamma_across(scan, matrix->angle_column);
    }
    matrix->across = matrix->across ? matrix->across : across_by_suffix(matrix);
    matrix->across = matrix->across ? matrix->across : across_by_pivot(matrix);
    Across noted = scan->noted_across;
    /* "H" alone may head the row or the column, and a note tells which. */
    if (!matrix->across && label_role(matrix->corner) == ROLE_H) {
        matrix->across = noted;
    }
    if (matrix->across) {
        return true;
    }
    if (!label_corner(matrix->corner, &matrix->across) ||
        (matrix->across && noted && matrix->across != noted)) {
        return reading_fail(reading, line,
                            "the corner \"%.*s\" leaves it unclear which angle runs across; settle "
                            "it with --across h or --across v%s",
                            SPAN_QUOTE(matrix->corner),
                            reading->has_c_gamma ? " (H is C, and V is gamma)" : "");
    }
    matrix->across = matrix->across ? matrix->across : noted;
    matrix->names_no_angle = !matrix->across;
    if (matrix->names_no_angle && reading->has_c_gamma) {
        reading_warn(reading, line, "took C to run across and gamma down; --across v swaps them");
    }
    matrix->across = matrix->across ? matrix->across : ACROSS_H;
    return true;
}

static bool is_summary(Span label)
{
    return is_made_of(label, TOTAL_WORDS " " MEAN_WORDS " " EXTREME_WORDS " all", "grand general");
}

/* Pivot tables end in a column and a row of totals. */
static void drop_totals(Matrix *matrix)
{
    CsvScan *scan = matrix->scan;
    const CsvTable *table = &scan->table;
    size_t end = scan->data.end;
    matrix->header_end = scan->header->count;
    while (is_summary(csv_text(table, scan->header, matrix->header_end - 1))) {
        matrix->header_end--;
    }
    while (scan->data.end > scan->data.first + 1) {
        const CsvRow *row = &table->rows.items[scan->data.end - 1];
        if (!is_summary(csv_text(table, row, row->indent))) {
            break;
        }
        scan->data.end--;
    }
    if (matrix->header_end < scan->header->count || scan->data.end < end) {
        reading_warn(scan->reading, scan->header->line,
                     "passed over the totals at the table's edge");
    }
}

/* A column of row numbers may stand before the corner. */
static bool starts_with_row_numbers(const CsvScan *scan, size_t column)
{
    const CsvTable *table = &scan->table;
    return csv_kind(table, scan->header, column + 1).form == CELL_TEXT &&
           !cell_is_number(csv_kind(table, scan->header, column)) &&
           label_role(csv_text(table, scan->header, column)) == ROLE_ROW_NUMBER &&
           has_word(csv_text(table, scan->header, column + 1), H_WORDS " " V_WORDS) &&
           csv_column_counts_rows(table, scan->data, column);
}

static bool find_corner(Matrix *matrix)
{
    const CsvScan *scan = matrix->scan;
    const CsvRow *header = scan->header;
    const CsvRow *first_row = &scan->table.rows.items[scan->data.first];
    matrix->angle_column = first_row->indent + starts_with_row_numbers(scan, first_row->indent);
    matrix->corner = csv_text(&scan->table, header, matrix->angle_column);
    if (!cell_is_number(csv_kind(&scan->table, header, matrix->angle_column))) {
        return true;
    }
    matrix->header_shift = header->count + 1 == first_row->count;
    bool could_be_list = header->count - header->indent == 3;
    bool corner_is_zero = csv_number(&scan->table, header, matrix->angle_column) == 0;
    if (matrix->header_shift || scan->reading->options->csv.across ||
        (corner_is_zero && !could_be_list)) {
        return true;
    }
    return reading_fail(scan->reading, header->line,
                        "the table has no header that names its angles; for a list give --columns "
                        "H,V,cd in the file's order, and for a matrix --across h or --across v");
}

static int compare_headings(const void *a, const void *b)
{
    const Heading *left = a;
    const Heading *right = b;
    int order = compare_doubles(&left->deg, &right->deg);
    return order ? order : (left->row > right->row) - (left->row < right->row);
}

static bool headings_rise(const Headings *headings)
{
    for (size_t i = 1; i < headings->count; i++) {
        if (headings->items[i].deg <= headings->items[i - 1].deg) {
            return false;
        }
    }
    return true;
}

static bool runs_one_way(const Headings *headings)
{
    bool rises = true;
    bool falls = true;
    for (size_t i = 1; i < headings->count; i++) {
        rises &= headings->items[i].deg >= headings->items[i - 1].deg;
        falls &= headings->items[i].deg <= headings->items[i - 1].deg;
    }
    return rises || falls;
}

/* If no heading names the angles, they must be in order. Otherwise we have probably mistaken a
 * remark or a row of readings for angles. */
static bool check_unnamed_angles(const Matrix *matrix)
{
    return !matrix->names_no_angle ||
           (runs_one_way(&matrix->columns) && runs_one_way(&matrix->rows)) ||
           reading_fail(matrix->scan->reading, matrix->scan->header->line,
                        "this line names no angle, and the angles would be out of order; if it is "
                        "a matrix's header, say so with --across h or --across v");
}

static bool sort_headings(const CsvScan *scan, Headings *headings, Role role)
{
    if (headings->count > 1 && !headings_rise(headings)) {
        qsort(headings->items, headings->count, sizeof(Heading), compare_headings);
    }
    for (size_t i = 1; i < headings->count; i++) {
        const Heading *heading = &headings->items[i];
        if (heading->deg - heading[-1].deg <= SAME_ANGLE_DEG) {
            return reading_fail(scan->reading, heading->row->line, "%s = %g° is repeated",
                                csv_scan_angle_name(scan, role), heading->deg);
        }
    }
    return true;
}

static bool add_heading(const CsvScan *scan, Headings *headings, Heading heading, Role role)
{
    return csv_scan_angle(scan, heading.row, heading.column, role, &heading.deg) &&
           (LIST_PUSH(*headings, heading) || lid_fail_memory(scan->reading->error));
}

static bool read_headings(Matrix *matrix)
{
    const CsvScan *scan = matrix->scan;
    Role across = matrix->across == ACROSS_H ? ROLE_H : ROLE_V;
    Role down = matrix->across == ACROSS_H ? ROLE_V : ROLE_H;
    bool ok = true;
    size_t first = matrix->angle_column + 1 - matrix->header_shift;
    for (size_t column = first; ok && column < matrix->header_end; column++) {
        ok = add_heading(scan, &matrix->columns, (Heading){0, scan->header, column}, across);
    }
    for (size_t i = scan->data.first; ok && i < scan->data.end; i++) {
        const CsvRow *row = &scan->table.rows.items[i];
        ok = row->is_comment ||
             (csv_scan_check_width(scan, row, scan->header->count + matrix->header_shift) &&
              add_heading(scan, &matrix->rows, (Heading){0, row, matrix->angle_column}, down));
    }
    matrix->columns_in_order = headings_rise(&matrix->columns);
    return ok && check_unnamed_angles(matrix) && sort_headings(scan, &matrix->columns, across) &&
           sort_headings(scan, &matrix->rows, down);
}

/* Fast path. Returns false if any cell needs the full checks. */
VECTORISED static bool convert_plain_row(float *restrict cd, const double *numbers,
                                         const CellKind *kinds, size_t count, double cd_per_value)
{
    unsigned unusual = 0;
    for (size_t i = 0; i < count; i++) {
        cd[i] = (float)(numbers[i] * cd_per_value);
        unusual |= (unsigned)(kinds[i].form < CELL_WHOLE) | kinds[i].suffix |
                   (lid_float_bits(cd[i]) > lid_float_bits((float)MAX_INTENSITY_CD));
    }
    return !unusual;
}

static bool read_row(const Matrix *matrix, const CsvRow *row, double cd_per_value, float *cd,
                     size_t *hole_line)
{
    const CsvTable *table = &matrix->scan->table;
    size_t first = row->first + matrix->angle_column + 1;
    if (matrix->columns_in_order &&
        convert_plain_row(cd, table->numbers.items + first, table->kinds.items + first,
                          matrix->columns.count, cd_per_value)) {
        return true;
    }
    for (size_t x = 0; x < matrix->columns.count; x++) {
        size_t column = matrix->columns.items[x].column + matrix->header_shift;
        if (!csv_scan_value(matrix->scan, row, column, cd_per_value, &cd[x])) {
            return false;
        }
        *hole_line = *hole_line == 0 && isnan(cd[x]) ? row->line : *hole_line;
    }
    return true;
}

static Naming naming_of(const Matrix *matrix)
{
    if (!matrix->names_no_angle) {
        bool is_x_y =
            has_word(matrix->corner, "x y") && !matrix->scan->reading->options->csv.across;
        return is_x_y ? NAMED_X_Y : NAMED_H_V;
    }
    bool counts = matrix->corner.size > 0 && label_role(matrix->corner) == ROLE_ROW_NUMBER;
    return counts ? NAMED_AS_COUNTS : NAMED_NOT;
}

/* Unnamed angles past 180° are more likely to be C planes than H angles that count to 360°. */
static bool check_angles(const Matrix *matrix, const Distribution *table)
{
    const CsvScan *scan = matrix->scan;
    bool wraps = axis_last_deg(table->h) > 180 || axis_last_deg(table->v) > 180;
    return csv_scan_doubt_counting(scan, table->h, table->v, naming_of(matrix)) &&
           (!wraps || !matrix->names_no_angle || scan->reading->has_c_gamma ||
            reading_fail(scan->reading, scan->header->line,
                         "angles past 180° with no name may be C planes and gamma; if so, write "
                         "gamma\\C in the corner, and if they are H and V, say so with --across h "
                         "or --across v"));
}

/* The corner gives the unit, or else the row under the header. */
static bool find_factor(const Matrix *matrix, double *cd_per_value)
{
    CsvScan *scan = matrix->scan;
    Span heading = matrix->corner;
    const CsvRow *units = scan->units;
    for (size_t column = matrix->angle_column + 1; units && column < units->count; column++) {
        Span unit = csv_text(&scan->table, units, column);
        if (label_unit(heading) && label_unit(heading) != label_unit(unit) &&
            !scan->reading->options->csv.unit) {
            return reading_fail(scan->reading, units->line,
                                "the units disagree; name the right one with --unit");
        }
        heading = unit;
    }
    return claims_cd_per_value(&scan->claims, heading, scan->header->line, cd_per_value);
}

static bool read_values(const Matrix *matrix, double cd_per_value)
{
    Reading *reading = matrix->scan->reading;
    Distribution table;
    if (!distribution_create(&table, matrix->columns.count, matrix->rows.count, reading->error)) {
        return reading_place_failure(reading, matrix->scan->header->line);
    }
    for (size_t x = 0; x < matrix->columns.count; x++) {
        table.h.deg[x] = matrix->columns.items[x].deg;
    }
    size_t hole_line = 0;
    bool ok = true;
    for (size_t y = 0; ok && y < matrix->rows.count; y++) {
        table.v.deg[y] = matrix->rows.items[y].deg;
        ok = read_row(matrix, matrix->rows.items[y].row, cd_per_value, table.cd + y * table.h.count,
                      &hole_line);
    }
    if (ok) {
        csv_scan_doubt_end(matrix->scan, matrix->angle_column + table.h.count);
    }
    ok = ok && check_angles(matrix, &table) &&
         (matrix->across == ACROSS_H || distribution_transpose(&table, reading->error)) &&
         csv_scan_finish(matrix->scan, reading_name(reading), &table, hole_line);
    distribution_free(&table);
    return ok;
}

bool csv_matrix_read(CsvScan *scan)
{
    Matrix matrix = {.scan = scan};
    double cd_per_value = 1;
    drop_totals(&matrix);
    bool ok = find_corner(&matrix) && settle_across(&matrix) && read_headings(&matrix) &&
              find_factor(&matrix, &cd_per_value) && read_values(&matrix, cd_per_value);
    free(matrix.columns.items);
    free(matrix.rows.items);
    return ok;
}
