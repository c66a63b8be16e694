#include "formats/tables/typed/number_table.h"

#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/cells/csv_sides.h"
#include "formats/tables/cells/vocabulary.h"

enum {
    MAX_COLUMNS = 256 /* each is searched from top to bottom */
};

typedef struct Layout {
    const CsvRow *header, *units; /* or NULL */
    RowRange data;
} Layout;

/* As in "0,0,-7,3 # corner". A heading such as "Dot #" or "#" is no comment. */
static Span without_end_comment(Span line)
{
    size_t separators = 0;
    for (size_t i = 1; i + 1 < line.size; i++) {
        separators += strchr(",;\t", line.start[i - 1]) != NULL;
        if (separators > 0 && line.start[i] == '#' && is_blank(line.start[i - 1]) &&
            !strchr(",;\t", line.start[i + 1])) {
            return (Span){line.start, i};
        }
    }
    return line;
}

static bool split(NumberTable *table, TableText content)
{
    if (!content.separator) {
        Lines lines = {content.text};
        for (Span line; lines_next(&lines, &line);) {
            line = without_end_comment(line);
            buffer_add(&table->text, line.start, line.size);
            buffer_add_text(&table->text, "\n");
        }
        content.text = (Span){buffer_text(&table->text), table->text.count};
    }
    return buffer_check(&table->text, table->error) &&
           table_text_split(content, &table->cells, table->error);
}

static Quantity quantity_at(const CsvTable *cells, const CsvRow *row, size_t column)
{
    CellKind kind = csv_kind(cells, row, column);
    return kind.form == CELL_TEXT ? quantity_parse(csv_text(cells, row, column))
                                  : (Quantity){csv_number(cells, row, column), kind};
}

static bool has_number_at(const CsvTable *cells, const CsvRow *row, size_t column)
{
    return cell_is_number(quantity_at(cells, row, column).kind);
}

static size_t count_quantities(const CsvTable *cells, const CsvRow *row)
{
    size_t count = 0;
    for (size_t column = row->indent; column < row->count; column++) {
        count += has_number_at(cells, row, column);
    }
    return count;
}

static bool is_known_header(const CsvTable *cells, const CsvRow *row, const NumberTableKind *kind)
{
    size_t known = 0;
    for (size_t column = row->indent; column < row->count; column++) {
        known += kind->knows(csv_text(cells, row, column));
    }
    return known >= kind->least_numbers && count_quantities(cells, row) == 0;
}

/* Above any header, a row that starts with a word is a note, as "Lot,7,Voltage,13.5" is. Below one,
 * that word is the row's name. */
static size_t find_first_row(const CsvTable *cells, const NumberTableKind *kind)
{
    const CsvRow *rows = cells->rows.items;
    bool is_below_header = false;
    size_t first = 0;
    for (; first < cells->rows.count; first++) {
        const CsvRow *row = &rows[first];
        if (!row->is_comment && count_quantities(cells, row) >= kind->least_numbers &&
            (is_below_header || has_number_at(cells, row, row->indent))) {
            break;
        }
        is_below_header |= !row->is_comment && is_known_header(cells, row, kind);
    }
    /* A row like it directly above is a damaged first row, and no title. */
    for (; first > 0 && first < cells->rows.count && !rows[first - 1].is_comment; first--) {
        const CsvRow *above = &rows[first - 1];
        if (!has_number_at(cells, above, above->indent) &&
            (above->count != rows[first].count || count_quantities(cells, above) == 0)) {
            break;
        }
    }
    return first;
}

/* Remarks may follow the table. They start with a word, and are mostly words. */
static size_t find_end(const CsvTable *cells, size_t first)
{
    size_t usual_count = count_quantities(cells, &cells->rows.items[first]);
    size_t end = cells->rows.count;
    for (; end > first + 1; end--) {
        const CsvRow *row = &cells->rows.items[end - 1];
        Span start = csv_text(cells, row, row->indent);
        bool starts_with_word = csv_kind(cells, row, row->indent).form == CELL_TEXT &&
                                !is_digit(start.start[0]) && start.start[0] != '-';
        if (!row->is_comment &&
            (!starts_with_word || 2 * count_quantities(cells, row) > usual_count)) {
            break;
        }
    }
    return end;
}

static bool is_units_row(const CsvTable *cells, const CsvRow *row)
{
    for (size_t column = row->indent; column < row->count; column++) {
        Span text = csv_text(cells, row, column);
        if (text.size > 0 && !known_unit(text) && !strchr("[(%-", text.start[0]) &&
            !span_is_one_of(text, "° a.u. pixel pixels") && !is_made_of(text, DEGREE_WORDS, "")) {
            return false;
        }
    }
    return true;
}

/* The nearest row above `index` that may head a table of this width, or NULL. */
static const CsvRow *find_heading_row(const CsvTable *cells, size_t index, size_t width,
                                      const NumberTableKind *kind)
{
    while (index-- > 0) {
        const CsvRow *row = &cells->rows.items[index];
        bool is_known = is_known_header(cells, row, kind);
        if (row->is_comment) {
            if (is_known && row->count == width) {
                return row;
            }
        } else if (row->count - row->indent >= 2 || is_units_row(cells, row)) {
            return row;
        }
    }
    return NULL;
}

static Layout find_layout(const CsvTable *cells, size_t first, const NumberTableKind *kind)
{
    size_t width = cells->rows.items[first].count;
    Layout layout = {find_heading_row(cells, first, width, kind),
                     .data = {first, find_end(cells, first)}};
    if (layout.header && is_units_row(cells, layout.header)) {
        size_t index = (size_t)(layout.header - cells->rows.items);
        const CsvRow *above = find_heading_row(cells, index, width, kind);
        if (above && count_quantities(cells, above) == 0) {
            layout.units = layout.header;
            layout.header = above;
        }
    }
    return layout;
}

static bool list_rows(NumberTable *table, RowRange data)
{
    for (size_t i = data.first; i < table->cells.rows.count; i++) {
        const CsvRow *row = &table->cells.rows.items[i];
        bool has_numbers = count_quantities(&table->cells, row) > 0;
        if (row->is_comment) {
            continue;
        }
        if (i < data.end && span_has_digit(row->text)) {
            if (!LIST_PUSH(table->rows, row)) {
                return lid_fail_memory(table->error);
            }
        } else if (i < data.end || has_numbers) {
            number_table_warn(table, row->line, "passed over \"%.*s\" as a remark",
                              SPAN_QUOTE(row->text));
        }
    }
    return true;
}

/* A remark may be a number now and then, so most of the rows must have one. */
static bool holds_numbers(const NumberTable *table, size_t column)
{
    size_t count = 0;
    for (size_t i = 0; i < table->rows.count; i++) {
        count += has_number_at(&table->cells, table->rows.items[i], column);
    }
    return 2 * count >= table->rows.count;
}

static bool list_columns(NumberTable *table, Layout layout)
{
    const CsvTable *cells = &table->cells;
    size_t width = 0;
    for (size_t i = 0; i < table->rows.count; i++) {
        width = MAX(width, table->rows.items[i]->count);
    }
    if (width > MAX_COLUMNS) {
        return lid_fail_as(LID_ERROR_LIMIT, table->error, cells->path, table->header_line,
                           "past the limit of %d columns", MAX_COLUMNS);
    }
    for (size_t i = 0; i < width; i++) {
        NumberColumn column = {i, layout.header ? csv_text(cells, layout.header, i) : span_of(""),
                               layout.units ? csv_text(cells, layout.units, i) : span_of("")};
        column.unit = heading_unit(column.unit_cell);
        column.unit = column.unit ? column.unit : heading_unit(column.heading);
        for (size_t row = 0; !column.unit && row < table->rows.count; row++) {
            column.unit = quantity_at(cells, table->rows.items[row], i).unit;
        }
        if (holds_numbers(table, i) && !LIST_PUSH(table->columns, column)) {
            return lid_fail_memory(table->error);
        }
    }
    return true;
}

/* Between commas, a decimal comma splits its number, and moves the cells after it. */
static bool check_widths(const NumberTable *table, Layout layout)
{
    size_t width = layout.header ? layout.header->count : 0;
    if (!layout.header && table->columns.count > 0) {
        width = table->columns.items[table->columns.count - 1].index + 1;
    }
    for (size_t i = 0; i < table->rows.count; i++) {
        const CsvRow *row = table->rows.items[i];
        if (row->count > width && has_number_at(&table->cells, row, width)) {
            return number_table_fail(table, row->line,
                                     "a ragged row: %zu cells where the table has %zu", row->count,
                                     width);
        }
    }
    return true;
}

bool number_table_read(NumberTable *table, TableText content, const NumberTableKind *kind,
                       Lamp *lamp, lid_error *error)
{
    *table = (NumberTable){.lamp = lamp, .error = error};
    CsvTable *cells = &table->cells;
    if (!split(table, content)) {
        return false;
    }
    csv_read_sides(cells);
    size_t first = find_first_row(cells, kind);
    if (first == cells->rows.count) {
        return number_table_fail(table, 1, "no rows of %s", kind->columns_in_words);
    }
    Layout layout = find_layout(cells, first, kind);
    table->has_header = layout.header != NULL;
    table->header_line = (layout.header ? layout.header : &cells->rows.items[first])->line;
    table->mark = csv_shown_decimal_mark(cells, layout.data);
    return list_rows(table, layout.data) && list_columns(table, layout) &&
           check_widths(table, layout);
}

void number_table_free(NumberTable *table)
{
    free(table->columns.items);
    free(table->rows.items);
    csv_table_free(&table->cells);
    buffer_free(&table->text);
}

Quantity number_table_cell(const NumberTable *table, const CsvRow *row, const NumberColumn *column)
{
    Quantity cell = quantity_at(&table->cells, row, column->index);
    cell.unit = cell.unit || cell.kind.suffix != SUFFIX_NONE ? cell.unit : column->unit;
    return cell;
}

void number_table_pass_over(const NumberTable *table, const NumberColumn *column)
{
    number_table_warn(table, table->header_line, "passed over column %zu, \"%.*s\"",
                      column->index + 1, SPAN_QUOTE(column->heading));
}
