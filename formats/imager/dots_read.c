#include "formats/imager/dots_read.h"

#include "formats/base/words.h"
#include "formats/tables/cells/csv_label.h"
#include "formats/tables/cells/csv_units.h"
#include "formats/tables/cells/vocabulary.h"
#include "formats/tables/typed/number_table.h"

#define PIXEL_WORDS "px pixel pixels"
#define PIXEL_FILLERS PIXEL_WORDS " index number no nr in"
#define COLUMN_WORDS "column col spalte colonne colonna columna 列"
#define ROW_WORDS "row line zeile ligne riga fila 行"

enum {
    MOST_DOTS = 100000
};

/* In the order of a table with no header. */
typedef enum DotPart {
    DOT_COLUMN,
    DOT_ROW,
    DOT_H,
    DOT_V,
    DOT_PART_COUNT
} DotPart;

static const char *const part_names[DOT_PART_COUNT] = {"column", "row", "H", "V"};

typedef struct DotsFile {
    NumberTable table;
    const NumberColumn *columns[DOT_PART_COUNT];
    const lid_imager *optics;
} DotsFile;

/* DOT_PART_COUNT for a heading that names no part. */
static DotPart part_named(Span heading, bool counts_pixels)
{
    counts_pixels |= has_word(heading, PIXEL_WORDS);
    if (is_made_of(heading, counts_pixels ? COLUMN_WORDS " x" : COLUMN_WORDS, PIXEL_FILLERS)) {
        return DOT_COLUMN;
    }
    if (is_made_of(heading, counts_pixels ? ROW_WORDS " y" : ROW_WORDS, PIXEL_FILLERS)) {
        return DOT_ROW;
    }
    Role role = label_role(heading);
    if (role == ROLE_H) {
        return DOT_H;
    }
    return role == ROLE_V ? DOT_V : DOT_PART_COUNT;
}

static bool knows_heading(Span heading)
{
    return part_named(heading, false) != DOT_PART_COUNT;
}

/* A bare x or y is an angle, as in a lab file, unless the angles have other names. */
static DotPart part_of(const NumberTable *table, const NumberColumn *column)
{
    size_t angle_count = 0;
    for (size_t i = 0; i < table->columns.count; i++) {
        DotPart part = part_named(table->columns.items[i].heading, false);
        angle_count += part == DOT_H || part == DOT_V;
    }
    bool has_pixel_unit = has_word(column->unit_cell, PIXEL_WORDS);
    bool has_degrees = has_word(column->unit_cell, DEGREE_WORDS) || span_is(column->unit_cell, "°");
    return part_named(column->heading, has_pixel_unit || (angle_count > 2 && !has_degrees));
}

static bool is_in_degrees(Span label)
{
    return !label_denies_degrees(label) && !label_scales_degrees(label);
}

static bool take_column(DotsFile *file, const NumberColumn *column, DotPart part)
{
    const NumberTable *table = &file->table;
    if (file->columns[part]) {
        return number_table_fail(table, table->header_line,
                                 "both \"%.*s\" and \"%.*s\" name the dots' %s",
                                 SPAN_QUOTE(file->columns[part]->heading),
                                 SPAN_QUOTE(column->heading), part_names[part]);
    }
    file->columns[part] = column;
    return part < DOT_H || (is_in_degrees(column->heading) && is_in_degrees(column->unit_cell)) ||
           number_table_fail(table, table->header_line, "\"%.*s\" is not in plain degrees",
                             SPAN_QUOTE(column->heading));
}

static bool find_columns(DotsFile *file)
{
    const NumberTable *table = &file->table;
    bool is_by_place = !table->has_header && table->columns.count == DOT_PART_COUNT;
    for (size_t i = 0; i < table->columns.count; i++) {
        const NumberColumn *column = &table->columns.items[i];
        DotPart part = is_by_place ? (DotPart)i : part_of(table, column);
        if (part == DOT_PART_COUNT) {
            number_table_pass_over(table, column);
        } else if (!take_column(file, column, part)) {
            return false;
        }
    }
    for (size_t part = 0; part < DOT_PART_COUNT; part++) {
        if (!file->columns[part]) {
            return number_table_fail(table, table->header_line,
                                     "expected column,row,H,V, but no numbers are headed \"%s\"",
                                     part_names[part]);
        }
    }
    return true;
}

/* An angle never runs into the thousands, so only a pixel's number can be in doubt. */
static bool read_part(const DotsFile *file, const CsvRow *row, DotPart part, double *value)
{
    const NumberTable *table = &file->table;
    const NumberColumn *column = file->columns[part];
    Quantity cell = number_table_cell(table, row, column);
    CellSuffix side = part == DOT_H ? SUFFIX_LEFT_RIGHT : SUFFIX_UP_DOWN;
    bool is_pixel = part < DOT_H;
    bool suits = is_pixel ? cell.kind.suffix == SUFFIX_NONE &&
                                (!cell.unit || cell.unit == known_unit(span_of("px")))
                          : cell.kind.suffix <= SUFFIX_DEGREES || cell.kind.suffix == side;
    /* The heading "V" passes for volts, so an angle's unit is looked for in its cell alone. */
    Span text = csv_text(&table->cells, row, column->index);
    if (!cell_is_number(cell.kind) || !suits || (!is_pixel && quantity_parse(text).unit)) {
        return number_table_fail(table, row->line,
                                 "expected the dot's %s in column %zu, not \"%.*s\"",
                                 part_names[part], column->index + 1, SPAN_QUOTE(text));
    }
    uint32_t side_pixels = part == DOT_COLUMN ? file->optics->columns : file->optics->rows;
    bool is_plain_decimal = cell.kind.form == CELL_MAYBE_POINT && table->cells.separator == ',';
    bool may_be_thousands = is_pixel && 1000 * cell.value < side_pixels && !is_plain_decimal;
    if (may_be_thousands && !quantity_settle(&cell, table->mark)) {
        return number_table_fail(table, row->line,
                                 "the %s could be %g or %g; write it with no thousands mark",
                                 part_names[part], cell.value, 1000 * cell.value);
    }
    *value = cell.value;
    return true;
}

static bool add_dot(const DotsFile *file, const CsvRow *row, LensDots *dots)
{
    const NumberTable *table = &file->table;
    const lid_imager *optics = file->optics;
    double parts[DOT_PART_COUNT];
    for (DotPart part = 0; part < DOT_PART_COUNT; part++) {
        if (!read_part(file, row, part, &parts[part])) {
            return false;
        }
    }
    double x = parts[DOT_COLUMN] + 0.5;
    double y = parts[DOT_ROW] + 0.5;
    if (x < 0 || x > optics->columns || y < 0 || y > optics->rows) {
        return number_table_fail(
            table, row->line, "column %g, row %g is outside the %u x %u pixels, which count from 0",
            parts[DOT_COLUMN], parts[DOT_ROW], optics->columns, optics->rows);
    }
    if (fabs(parts[DOT_H]) > 90 || fabs(parts[DOT_V]) > 80) {
        return number_table_fail(table, row->line, "H %g°, V %g° is outside H ±90° and V ±80°",
                                 parts[DOT_H], parts[DOT_V]);
    }
    if (dots->count == MOST_DOTS) {
        return lid_fail_as(LID_ERROR_LIMIT, table->error, table->cells.path, row->line,
                           "past the limit of %d dots", MOST_DOTS);
    }
    LensDot dot = {{(float)x, (float)y}, {parts[DOT_H], parts[DOT_V]}, row->line};
    return LIST_PUSH(*dots, dot) || lid_fail_memory(table->error);
}

bool lens_dots_read(LensDots *dots, TableText content, const lid_imager *optics, Lamp *lamp,
                    lid_error *error)
{
    static const NumberTableKind kind = {DOT_PART_COUNT, knows_heading, "column,row,H,V"};
    DotsFile file = {.optics = optics};
    bool ok = number_table_read(&file.table, content, &kind, lamp, error) && find_columns(&file);
    for (size_t i = 0; ok && i < file.table.rows.count; i++) {
        ok = add_dot(&file, file.table.rows.items[i], dots);
    }
    number_table_free(&file.table);
    return ok;
}
