#include "formats/tables/cells/csv_table.h"

#include "base/maths.h"
#include "formats/tables/cells/csv_lines.h"
#include "formats/tables/cells/csv_plain.h"

#include <csv.h>

enum {
    MAX_CELLS = 1 << 27, /* limits memory; listed in lid-input(7) */
    USUAL_CELL_BYTES = 4
};

typedef struct Splitter {
    CsvTable *table;
    size_t row_start;
    bool keeps_text;
    bool out_of_memory;
} Splitter;

/* With blanks between cells, "H [deg]" and "V \ H" are still one cell each. */
static bool continues_last_cell(const Splitter *splitter, Span text)
{
    const CsvTable *table = splitter->table;
    size_t cells = table->kinds.count;
    if (table->separator != ' ' || cells == splitter->row_start ||
        table->kinds.items[cells - 1].form != CELL_TEXT || table->text_bytes.count == 0) {
        return false;
    }
    char last = table->text_bytes.items[table->text_bytes.count - 1];
    return strchr("[(\\/", text.start[0]) || strchr("\\/", last);
}

/* A heading that runs over several lines reads as one. */
static void add_on_one_line(Buffer *to, Span text)
{
    while (text.size > 0) {
        Span line = span_take_until(&text, '\n');
        buffer_add(to, line.start, line.size);
        buffer_add_text(to, text.start != line.start + line.size ? " " : "");
    }
}

static __attribute__((noinline)) void add_unusual_cell(Splitter *splitter, Span text)
{
    CsvTable *table = splitter->table;
    text = span_trim(text);
    if (table->separator == ' ' && text.size == 0) {
        return;
    }
    if (text.size > 0 && !splitter->out_of_memory && continues_last_cell(splitter, text)) {
        buffer_add_text(&table->text_bytes, " ");
        buffer_add(&table->text_bytes, text.start, text.size);
        table->texts.items[table->texts.count - 1].size += 1 + text.size;
        return;
    }
    size_t cell = table->kinds.count++;
    CellKind kind = cell_parse(text, &table->numbers.items[cell]);
    table->kinds.items[cell] = kind;
    splitter->keeps_text |= kind.form == CELL_TEXT || kind.form == CELL_MISSING;
    if (text.size > 0 && (splitter->keeps_text || kind.suffix != SUFFIX_NONE)) {
        CellText kept = {cell, table->text_bytes.count, text.size};
        splitter->out_of_memory |= !LIST_PUSH(table->texts, kept);
        add_on_one_line(&table->text_bytes, text);
    }
}

/* libcsv calls this for every cell. The row has reserved room for them all. */
static void add_cell(void *bytes, size_t size, void *context)
{
    Splitter *splitter = context;
    CsvTable *table = splitter->table;
    Span text = {bytes, size};
    size_t cell = table->kinds.count;
    if (!splitter->keeps_text &&
        cell_parse_plain(text, &table->numbers.items[cell], &table->kinds.items[cell])) {
        table->kinds.count = cell + 1;
    } else {
        add_unusual_cell(splitter, text);
    }
}

/* With no quotes and no padding, a row's cells are simply what stands between its separators. */
static bool is_bare(Span row, char separator)
{
    return row.size > 0 && !is_digit(separator) && separator != '.' && !span_has(row, '"') &&
           !span_has(row, ' ') && !span_has(row, '\r') &&
           (separator == '\t' || !span_has(row, '\t'));
}

static void add_plain_cells(CsvTable *table, Span *rest)
{
    size_t first = table->kinds.count;
    table->kinds.count += csv_take_plain_cells(rest, table->separator, table->numbers.items + first,
                                               table->kinds.items + first);
}

/* Gives the cells that libcsv would, in one pass over the text. */
static void split_bare_row(Splitter *splitter, Span rest)
{
    for (bool is_last = false; !is_last;) {
        if (!splitter->keeps_text) {
            add_plain_cells(splitter->table, &rest);
        }
        Span cell = span_take_until(&rest, splitter->table->separator);
        is_last = rest.start == cell.start + cell.size;
        add_cell((char *)cell.start, cell.size, splitter);
    }
}

static bool split_cells(Splitter *splitter, struct csv_parser *parser, Span row)
{
    if (is_bare(row, splitter->table->separator)) {
        split_bare_row(splitter, row);
        return true;
    }
    size_t parsed = csv_parse(parser, row.start, row.size, add_cell, NULL, splitter);
    csv_fini(parser, add_cell, NULL, splitter);
    return parsed == row.size;
}

static bool split_row(Splitter *splitter, struct csv_parser *parser, CsvRow *row)
{
    CsvTable *table = splitter->table;
    size_t most_cells = row->text.size + 1;
    if (!LIST_RESERVE(table->numbers, most_cells) || !LIST_RESERVE(table->kinds, most_cells)) {
        return false;
    }
    row->first = splitter->row_start = table->kinds.count;
    bool is_split = split_cells(splitter, parser, row->text);
    table->numbers.count = table->kinds.count;

    row->count = row->written = table->kinds.count - row->first;
    while (row->count > 0 && csv_kind(table, row, row->count - 1).form == CELL_BLANK) {
        row->count--;
    }
    while (row->indent < row->count && csv_kind(table, row, row->indent).form == CELL_BLANK) {
        row->indent++;
    }
    return is_split && !splitter->out_of_memory && !table->text_bytes.failed &&
           (row->count == 0 || LIST_PUSH(table->rows, *row));
}

static void link_rows(CsvTable *table)
{
    size_t next = table->rows.count;
    for (size_t i = table->rows.count; i-- > 0;) {
        table->rows.items[i].next = next;
        next = table->rows.items[i].is_comment ? next : i;
    }
}

static bool split_lines(CsvTable *table, Lines lines, bool keep_all_text, lid_error *error)
{
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, (unsigned char)table->separator);

    Splitter splitter = {.table = table};
    /* Room for cells of the usual size saves copying the lists as they grow. */
    size_t likely_cells = MIN(lines.rest.size / USUAL_CELL_BYTES, (size_t)MAX_CELLS);
    bool ok =
        (LIST_RESERVE(table->numbers, likely_cells) && LIST_RESERVE(table->kinds, likely_cells)) ||
        lid_fail_memory(error);
    for (Span line; ok && lines_next(&lines, &line);) {
        CsvRow row = {.line = lines.number, .is_comment = csv_take_comment_mark(&line)};
        row.text = row.is_comment ? line : csv_join_quoted_lines(&lines, line, table->separator);
        splitter.keeps_text = keep_all_text;
        ok = (table->kinds.count + row.text.size <= MAX_CELLS ||
              lid_fail_as(LID_ERROR_LIMIT, error, table->path, row.line,
                          "past the limit of %d cells", MAX_CELLS)) &&
             (split_row(&splitter, &parser, &row) || lid_fail_memory(error));
    }
    csv_free(&parser);
    link_rows(table);
    return ok;
}

bool csv_table_parse(CsvTable *table, Span text, bool keep_all_text, const char *path,
                     lid_error *error)
{
    Lines lines = {.rest = text};
    char stated = csv_take_separator_line(&lines);
    *table =
        (CsvTable){.path = path, .separator = (char)(stated ? stated : csv_find_separator(text))};
    table->ends_in_digit = text.size > 0 && is_digit(text.start[text.size - 1]);
    return split_lines(table, lines, keep_all_text, error);
}

bool csv_table_parse_more(CsvTable *table, Span text, char separator, const char *path,
                          lid_error *error)
{
    *table = (CsvTable){.path = path, .separator = separator};
    return split_lines(table, (Lines){.rest = text}, false, error);
}

bool csv_table_parse_separated(CsvTable *table, Span text, char separator, bool keep_all_text,
                               const char *path, lid_error *error)
{
    if (!separator) {
        return csv_table_parse(table, text, keep_all_text, path, error);
    }
    *table = (CsvTable){.path = path, .separator = separator};
    return split_lines(table, (Lines){.rest = text}, keep_all_text, error);
}

void csv_table_free(CsvTable *table)
{
    free(table->rows.items);
    free(table->numbers.items);
    free(table->kinds.items);
    free(table->texts.items);
    buffer_free(&table->text_bytes);
    *table = (CsvTable){0};
}

static int compare_cells(const void *a, const void *b)
{
    size_t left = ((const CellText *)a)->cell;
    size_t right = ((const CellText *)b)->cell;
    return (left > right) - (left < right);
}

static CellText *find_text(const CsvTable *table, const CsvRow *row, size_t column)
{
    if (column >= row->count || table->texts.count == 0) {
        return NULL;
    }
    CellText wanted = {.cell = row->first + column};
    return bsearch(&wanted, table->texts.items, table->texts.count, sizeof wanted, compare_cells);
}

Span csv_text(const CsvTable *table, const CsvRow *row, size_t column)
{
    const CellText *found = find_text(table, row, column);
    return found ? (Span){table->text_bytes.items + found->offset, found->size} : span_of("");
}

bool csv_replace_text(CsvTable *table, const CsvRow *row, size_t column, Span text)
{
    CellText *found = find_text(table, row, column);
    size_t offset = table->text_bytes.count;
    buffer_add(&table->text_bytes, text.start, text.size);
    if (found && !table->text_bytes.failed) {
        *found = (CellText){found->cell, offset, text.size};
    }
    return !table->text_bytes.failed;
}

size_t csv_count_numbers(const CsvTable *table, const CsvRow *row)
{
    size_t count = 0;
    for (size_t column = 0; column < row->count; column++) {
        count += cell_is_number(csv_kind(table, row, column));
    }
    return count;
}

bool csv_column_counts_rows(const CsvTable *table, RowRange rows, size_t column)
{
    double first = csv_number(table, &table->rows.items[rows.first], column);
    size_t count = 0;
    for (size_t i = rows.first; i < rows.end; i = table->rows.items[i].next) {
        const CsvRow *row = &table->rows.items[i];
        if (!cell_is_number(csv_kind(table, row, column)) ||
            csv_number(table, row, column) != first + (double)count++) {
            return false;
        }
    }
    return first == 0 || first == 1;
}

bool csv_column_is_words(const CsvTable *table, RowRange rows, size_t column)
{
    bool has_word = false;
    for (size_t i = rows.first; i < rows.end; i = table->rows.items[i].next) {
        const CsvRow *row = &table->rows.items[i];
        Span text = csv_text(table, row, column);
        if (cell_is_number(csv_kind(table, row, column)) ||
            (text.size > 0 && !is_letter(text.start[0]))) {
            return false;
        }
        has_word |= csv_kind(table, row, column).form == CELL_TEXT;
    }
    return has_word;
}
