/* Finds the table among a CSV file's titles and remarks, and tells a matrix from a list. */
#include "formats/tables/csv_read.h"

#include "formats/base/words.h"
#include "formats/tables/cells/csv_sides.h"
#include "formats/tables/cells/vocabulary.h"
#include "formats/tables/csv_c_gamma.h"
#include "formats/tables/design_exports.h"

static bool holds_numbers(const CsvTable *table, const CsvRow *row)
{
    return !row->is_comment && row->count - row->indent >= 2 && csv_count_numbers(table, row) >= 2;
}

static bool is_data_row(const CsvTable *table, const CsvRow *row)
{
    return holds_numbers(table, row) && cell_is_number(csv_kind(table, row, row->indent));
}

static bool list_starts_at(CsvScan *scan, size_t row)
{
    const CsvTable *table = &scan->table;
    const CsvRow *rows = table->rows.items;
    if (scan->reading->options->csv.columns) {
        scan->data.first = row;
        return holds_numbers(table, &rows[row]) && rows[row].count >= 3;
    }
    size_t next = rows[row].next;
    if (next == table->rows.count || !csv_row_names_both_angles(table, &rows[row])) {
        return false;
    }
    bool has_units = csv_count_numbers(table, &rows[next]) == 0;
    size_t first = has_units ? rows[next].next : next;
    if (first == table->rows.count ||
        (has_units && csv_row_names_both_angles(table, &rows[next]))) {
        return false;
    }
    /* A first row with bad cells still counts as data, so that the error message can name the
     * cell. */
    bool is_damaged_row = rows[first].count == rows[row].count && rows[row].count >= 3 &&
                          csv_count_numbers(table, &rows[first]) == 1 && !has_units &&
                          csv_count_numbers(table, &rows[row]) == 0;
    if (!holds_numbers(table, &rows[first]) && !is_damaged_row) {
        return false;
    }
    /* "H,0.5,V,0.2" above a matrix is a remark. */
    if (csv_count_numbers(table, &rows[row]) > 0 && rows[row].count != rows[first].count) {
        return false;
    }
    scan->header = &rows[row];
    scan->units = has_units ? &rows[next] : NULL;
    scan->data.first = first;
    return true;
}

/* The row under the header is a second header if it names the angle that runs down (in a pivot
 * table), or gives units. */
static bool is_second_header(const CsvTable *table, const CsvRow *header, const CsvRow *row)
{
    if (csv_count_numbers(table, row) > 0 || row->next == table->rows.count ||
        table->rows.items[row->next].count != header->count) {
        return false;
    }
    Role role = label_role(csv_text(table, row, row->indent));
    if (row->count == row->indent + 1) {
        return role == ROLE_H || role == ROLE_V;
    }
    return row->count == header->count && !csv_row_names_both_angles(table, row) &&
           label_named_unit(csv_text(table, row, row->count - 1)) != UNIT_UNSTATED;
}

static bool matrix_starts_at(CsvScan *scan, size_t row)
{
    const CsvTable *table = &scan->table;
    const CsvRow *header = &table->rows.items[row];
    size_t next = header->next;
    if (next == table->rows.count || csv_count_numbers(table, header) < 2) {
        return false;
    }
    const CsvRow *second = &table->rows.items[next];
    bool has_second = is_second_header(table, header, second);
    next = has_second ? second->next : next;
    const CsvRow *first = &table->rows.items[next];
    bool fits = header->count == first->count || header->count + 1 == first->count;
    if (first->is_comment || !cell_is_number(csv_kind(table, first, first->indent)) ||
        header->indent < first->indent || (header->is_comment && !fits)) {
        return false;
    }
    /* A remark with two numbers in it may stand above a header that has a number for a corner. */
    size_t after = first->next;
    Across across = ACROSS_UNSTATED;
    label_corner(csv_text(table, header, first->indent), &across);
    if (!fits && across == ACROSS_UNSTATED && header->indent == first->indent &&
        header->count < first->count && after < table->rows.count &&
        csv_kind(table, header, header->indent).form == CELL_TEXT) {
        return false;
    }
    scan->header = header;
    scan->units = has_second ? second : NULL;
    scan->data.first = next;
    return true;
}

/* Remarks may follow the table. A row that starts with a number, or is mostly numbers, is data and
 * not a remark. */
static size_t find_data_end(const CsvTable *table, size_t first)
{
    size_t width = table->rows.items[first].count - table->rows.items[first].indent;
    size_t end = table->rows.count;
    for (; end > first + 1; end--) {
        const CsvRow *row = &table->rows.items[end - 1];
        Span start = csv_text(table, row, row->indent);
        bool starts_with_word = !cell_is_number(csv_kind(table, row, row->indent)) &&
                                start.size > 0 && !is_digit(start.start[0]) &&
                                start.start[0] != '-';
        if (!row->is_comment && (!starts_with_word || 2 * csv_count_numbers(table, row) > width)) {
            break;
        }
    }
    return end;
}

/* "Gamma,C0,C90" or "C,gamma,cd". */
static bool heads_type_c(const CsvTable *table, const CsvRow *row)
{
    size_t planes = 0;
    for (size_t column = row->indent; column < row->count; column++) {
        Span cell = csv_text(table, row, column);
        if (has_word(cell, POLAR_WORDS)) {
            return true;
        }
        planes += is_made_of(cell, "c", DEGREE_WORDS);
    }
    return planes >= 2;
}

/* A line of a note may start with a number too, as in "84 segments in three rows, and 11 more". */
static bool is_prose(const CsvTable *table, const CsvRow *row)
{
    size_t words = 0;
    for (size_t column = row->indent; column < row->count; column++) {
        words += csv_kind(table, row, column).form == CELL_TEXT;
    }
    return words > 3 * csv_count_numbers(table, row);
}

static bool fail_to_find_table(CsvScan *scan)
{
    const CsvTable *table = &scan->table;
    for (size_t i = 0; i < table->rows.count; i++) {
        const CsvRow *row = &table->rows.items[i];
        if (is_data_row(table, row) && i > 0 && heads_type_c(table, row - 1)) {
            return fail_as_type_c(scan->reading, row[-1].line);
        }
        if (is_data_row(table, row) && !is_prose(table, row)) {
            return reading_fail(scan->reading, row->line,
                                "the table is cut short, or has no header that names its angles; "
                                "a list's columns can be named with --columns H,V,cd");
        }
    }
    scan->reading->holds_no_table = true;
    size_t last_line = table->rows.count ? table->rows.items[table->rows.count - 1].line : 1;
    return reading_fail(
        scan->reading, last_line,
        "no table of intensities: the file is cut short, or is not IES, LDT, TM-33, or a "
        "CSV matrix or list with a header");
}

static bool note_other_rows(CsvScan *scan, size_t start)
{
    const CsvTable *table = &scan->table;
    size_t width = table->rows.items[scan->data.first].count;
    for (size_t i = 0; i < table->rows.count; i++) {
        const CsvRow *row = &table->rows.items[i];
        if (i < start && is_data_row(table, row) && row->count - row->indent > 2) {
            return reading_fail(scan->reading, row->line, "a row of numbers above the header");
        }
        if (row == scan->header || (i >= start && i < scan->data.end && !row->is_comment)) {
            continue;
        }
        if (csv_row_is_own_note(table, row)) {
            if (!csv_scan_own_note(scan, row)) {
                return false;
            }
            continue;
        }
        if (i > start && row->count == width && csv_count_numbers(table, row) + 1 >= width) {
            reading_warn(scan->reading, row->line, "passed over a row of numbers in a comment");
        }
        csv_scan_note(scan, row);
    }
    return true;
}

/* Decides the goniometer's type, where a heading overrules a note. `c_gamma_header` is a row that
 * names C and gamma, or NULL. */
static bool settle_geometry(CsvScan *scan, const CsvRow *c_gamma_header)
{
    Reading *reading = scan->reading;
    const char *columns = reading->options->csv.columns;
    if (columns ? has_word(span_of(columns), "gamma γ") : scan->header == c_gamma_header) {
        scan->claims.goniometer = 'c';
    }
    reading->has_c_gamma = scan->claims.goniometer == 'c';
    reading->heeded |= reading->has_c_gamma ? 0 : HEEDED_GEOMETRY;
    return claims_settle_angles(&scan->claims, &scan->geometry);
}

static Span corner_of(const CsvScan *scan)
{
    return csv_text(&scan->table, scan->header, scan->table.rows.items[scan->data.first].indent);
}

static bool corner_names_angle(const CsvScan *scan)
{
    return has_word(corner_of(scan), "h v horizontal vertical");
}

/* Under "Gamma,C0,C90", the first row of readings would pass for a matrix's header. */
static bool follows_type_c_header(const CsvScan *scan, size_t start)
{
    const CsvTable *table = &scan->table;
    const CsvRow *row = &table->rows.items[start];
    return start > 0 && is_data_row(table, row) && row[-1].count == row->count &&
           csv_count_numbers(table, row - 1) == 0 && heads_type_c(table, row - 1);
}

/* A unit in a matrix's cells counts as a line "Unit: lx" would. */
static bool note_cell_unit(CsvScan *scan)
{
    const CsvRow *first = &scan->table.rows.items[scan->data.first];
    const char *unit = NULL;
    if (!csv_scan_cell_unit(scan, (ColumnRange){first->indent + 1, SIZE_MAX}, corner_of(scan),
                            &unit)) {
        return false;
    }
    if (unit) {
        Unit named = label_unit(span_of(unit));
        claims_note_unit(&scan->claims, (UnitClaim){named ? named : UNIT_OTHER, CERTAINTY_DECLARED},
                         first->line);
    }
    return true;
}

static bool read_table(CsvScan *scan, Span text)
{
    CsvTable *table = &scan->table;
    const CsvRow *c_gamma_header =
        scan->reading->options->csv.columns ? NULL : c_gamma_rewrite_header(scan);
    csv_read_sides(table);
    scan->has_cell_units = csv_read_cell_units(table);
    bool is_list = false;
    size_t start = 0;
    for (; start < table->rows.count; start++) {
        is_list = list_starts_at(scan, start);
        if (is_list || (!scan->reading->options->csv.columns && matrix_starts_at(scan, start))) {
            break;
        }
    }
    bool is_found = start < table->rows.count;
    const char *export =
        is_found && (is_list || corner_names_angle(scan)) ? NULL : design_export_kind(text);
    if (export) {
        return reading_fail(scan->reading, 1,
                            "this is %s; export the beam from that program as IES", export);
    }
    if (!is_found) {
        return fail_to_find_table(scan);
    }
    if (!is_list && c_gamma_header && c_gamma_header < scan->header && !corner_names_angle(scan)) {
        return reading_fail(
            scan->reading, c_gamma_header[1].line,
            "under a header of C planes and gamma, this row must start with an angle");
    }
    if (!is_list && follows_type_c_header(scan, start)) {
        return fail_as_type_c(scan->reading, table->rows.items[start - 1].line);
    }
    scan->data.end = find_data_end(table, scan->data.first);
    Reading *reading = scan->reading;
    reading->heeded |= HEEDED_DECIMAL | HEEDED_UNIT;
    reading->heeded |= is_list ? HEEDED_COLUMNS : HEEDED_ACROSS;
    table->columns_differ = is_list;
    RowRange numbers = {is_list ? scan->data.first : start, scan->data.end};
    if (!is_list) {
        claims_note_angles(&scan->claims, span_of(""), corner_of(scan), scan->header->line);
    }
    return note_other_rows(scan, start) && settle_geometry(scan, c_gamma_header) &&
           claims_settle_factor(&scan->claims) &&
           csv_settle_decimals(table, numbers, reading->options->csv.decimal, reading->lamp,
                               reading->error) &&
           (is_list ? csv_list_read(scan) : note_cell_unit(scan) && csv_matrix_read(scan));
}

bool csv_read_separated(Reading *reading, Span text, char separator)
{
    CsvScan scan = {.reading = reading, .claims = {.reading = reading, .takes_type_c = true}};
    bool ok = csv_table_parse_separated(&scan.table, text, separator, false, reading->path,
                                        reading->error) &&
              read_table(&scan, text);
    reading_forget_scans(reading);
    csv_table_free(&scan.table);
    return ok;
}

static bool csv_read(Reading *reading, Span text)
{
    return csv_read_separated(reading, text, 0);
}

const Reader csv_reader = {.read = csv_read};
