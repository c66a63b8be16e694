#include "formats/drive/weights_read.h"

#include "formats/base/number.h"
#include "formats/base/words.h"
#include "formats/drive/currents.h"
#include "formats/tables/cells/csv_label.h"
#include "formats/tables/cells/csv_table.h"
#include "formats/tables/cells/csv_units.h"

#include <math.h>
#include <stdio.h>

#define SOURCE_HEADINGS "source sources name led file segment pixel channel"
#define WEIGHT_HEADINGS                                                                            \
    "weight* w gewicht* poids peso value wert factor faktor share level dim dimming duty pwm "     \
    "gain "                                                                                        \
    "percent brightness intensity current strom"

typedef struct WeightsFile {
    Lamp *lamp;
    lid_error *error;
    CsvTable table;
    SourceIndex index;
    const CsvRow *header, *units; /* or NULL */
    RowRange data;
    size_t name_column, first_column, width;
    ptrdiff_t *source_of_row;
    float *full_currents_a;
} WeightsFile;

#define weights_fail(file, line, ...) lid_fail((file)->error, (file)->table.path, line, __VA_ARGS__)

static bool names_source(const WeightsFile *file, const CsvRow *row, size_t column)
{
    return source_index_find_cell(&file->index, csv_text(&file->table, row, column)) >= 0;
}

static bool is_name_and_numbers(const CsvTable *table, const CsvRow *row)
{
    size_t cells = row->count - row->indent;
    return cells >= 2 && csv_count_numbers(table, row) + 1 >= cells;
}

/* Such as ",[%],[%]" under the header. */
static bool is_units_row(const WeightsFile *file, const CsvRow *row, size_t name_column)
{
    Span name = csv_text(&file->table, row, name_column);
    return csv_count_numbers(&file->table, row) == 0 &&
           (name.size == 0 || strchr("[(-", name.start[0]));
}

static bool try_header(WeightsFile *file, size_t index, size_t column, bool over_known_source)
{
    const CsvTable *table = &file->table;
    const CsvRow *rows = table->rows.items;
    size_t next = rows[index].next;
    bool has_units = next < table->rows.count && is_units_row(file, &rows[next], column);
    size_t first = has_units ? rows[next].next : next;
    if (first == table->rows.count ||
        !(over_known_source ? names_source(file, &rows[first], column)
                            : is_name_and_numbers(table, &rows[first]))) {
        return false;
    }
    file->header = &rows[index];
    file->units = has_units ? &rows[next] : NULL;
    file->name_column = column;
    file->data.first = first;
    return true;
}

/* A note such as "Name,Lamp 7" may stand above the header and look like one. So a header with a
 * known source name under it is preferred. */
static bool find_named_header(WeightsFile *file, bool over_known_source)
{
    const CsvTable *table = &file->table;
    for (size_t i = 0; i < table->rows.count; i++) {
        const CsvRow *row = &table->rows.items[i];
        for (size_t column = row->indent; column < row->count; column++) {
            if (span_is_one_of(csv_text(table, row, column), SOURCE_HEADINGS) &&
                row->count - row->indent >= 2 && !names_source(file, row, column) &&
                try_header(file, i, column, over_known_source)) {
                return true;
            }
        }
    }
    return false;
}

/* Fallback: the data starts at the first row of a name and numbers, and the header is the row
 * before. */
static bool find_unnamed_header(WeightsFile *file)
{
    const CsvTable *table = &file->table;
    for (size_t i = 0; i < table->rows.count; i++) {
        const CsvRow *row = &table->rows.items[i];
        if (!row->is_comment &&
            (is_name_and_numbers(table, row) || names_source(file, row, row->indent))) {
            file->header = i > 0 && row[-1].count == row->count ? row - 1 : NULL;
            file->name_column = row->indent;
            file->data.first = i;
            return true;
        }
    }
    return false;
}

static bool find_table(WeightsFile *file)
{
    if (!find_named_header(file, true) && !find_named_header(file, false) &&
        !find_unnamed_header(file)) {
        return weights_fail(file, 1,
                            "no table of weights: expected a header such as "
                            "\"source,low,high\", then a row for each source");
    }
    const CsvRow *first = &file->table.rows.items[file->data.first];
    file->data.end = file->table.rows.count;
    file->width = file->header ? file->header->count : first->count;
    file->first_column = file->header ? file->header->indent : first->indent;
    return true;
}

static Span heading_of(const WeightsFile *file, const CsvRow *row, size_t column)
{
    return row ? csv_text(&file->table, row, column) : span_of("");
}

static WeightUnit unit_of_column(const WeightsFile *file, size_t column)
{
    return weight_unit_of(heading_of(file, file->header, column),
                          heading_of(file, file->units, column));
}

static bool read_weight(const WeightsFile *file, size_t index, size_t column, WeightUnit unit,
                        float *weights)
{
    const CsvRow *row = &file->table.rows.items[index];
    ptrdiff_t source = file->source_of_row[index];
    lid_error why;
    weights[source] = (float)weight_of_cell(weight_cell_read(&file->table, row, column, unit),
                                            file->full_currents_a[source],
                                            file->lamp->sources.items[source].name, &why);
    return !isnan(weights[source]) ||
           weights_fail(file, row->line, "\"%.*s\" in column %zu %s",
                        SPAN_QUOTE(csv_text(&file->table, row, column)), column + 1, why.message);
}

static bool match_row(WeightsFile *file, size_t index, size_t *line_of_source)
{
    const CsvRow *row = &file->table.rows.items[index];
    Span name = csv_text(&file->table, row, file->name_column);
    ptrdiff_t source = source_index_find_cell(&file->index, name);
    if (source < 0) {
        const Lamp *lamp = file->lamp;
        return weights_fail(file, row->line, "unknown source \"%.*s\"; the lamp has %s to %s",
                            SPAN_QUOTE(name), lamp->sources.items[0].name,
                            lamp->sources.items[lamp->sources.count - 1].name);
    }
    if (line_of_source[source] > 0) {
        return weights_fail(file, row->line, "the source \"%.*s\" is repeated from line %zu",
                            SPAN_QUOTE(name), line_of_source[source]);
    }
    line_of_source[source] = row->line;
    file->source_of_row[index] = source;
    return (row->count <= file->width && row->written >= file->width) ||
           weights_fail(file, row->line, "a ragged row: %zu cells where the table has %zu",
                        row->count, file->width);
}

static bool only_remarks_from(const WeightsFile *file, size_t first)
{
    for (size_t i = first; i < file->data.end; i++) {
        const CsvRow *row = &file->table.rows.items[i];
        if (!row->is_comment && (is_name_and_numbers(&file->table, row) ||
                                 names_source(file, row, file->name_column))) {
            return false;
        }
    }
    return true;
}

static bool match_rows(WeightsFile *file)
{
    const Lamp *lamp = file->lamp;
    size_t *line_of_source = calloc(lamp->sources.count, sizeof *line_of_source);
    file->source_of_row = calloc(file->table.rows.count, sizeof *file->source_of_row);
    bool ok = (line_of_source && file->source_of_row) || lid_fail_memory(file->error);
    size_t matched = 0;
    for (size_t i = file->data.first; ok && i < file->data.end; i++) {
        if (file->table.rows.items[i].is_comment) {
            continue;
        }
        if (matched == lamp->sources.count && only_remarks_from(file, i)) {
            file->data.end = i;
        } else {
            ok = match_row(file, i, line_of_source);
            matched++;
        }
    }
    size_t missing = 0;
    const char *example = NULL;
    for (size_t i = lamp->sources.count; ok && i-- > 0;) {
        missing += line_of_source[i] == 0;
        example = line_of_source[i] == 0 ? lamp->sources.items[i].name : example;
    }
    if (missing == 1) {
        lamp_warn(file->lamp, file->table.path, 0, "the source %s has no row, and stays dark",
                  example);
    } else if (missing > 1) {
        lamp_warn(file->lamp, file->table.path, 0,
                  "%zu sources have no row and stay dark, %s first", missing, example);
    }
    free(line_of_source);
    return ok;
}

static bool read_column(const WeightsFile *file, size_t column, float *weights)
{
    memset(weights, 0, file->lamp->sources.count * sizeof *weights);
    WeightUnit unit = unit_of_column(file, column);
    for (size_t i = file->data.first; i < file->data.end; i++) {
        const CsvRow *row = &file->table.rows.items[i];
        if (!row->is_comment && !read_weight(file, i, column, unit, weights)) {
            return false;
        }
    }
    return true;
}

static bool holds_full_currents(const WeightsFile *file, size_t column)
{
    return label_names_full_current(heading_of(file, file->header, column));
}

/* Stores the table's full currents as notes of the sources, so that the container keeps them. */
static bool note_full_currents(const WeightsFile *file, size_t column)
{
    WeightUnit unit = unit_of_column(file, column);
    for (size_t i = file->data.first; i < file->data.end; i++) {
        const CsvRow *row = &file->table.rows.items[i];
        if (row->is_comment) {
            continue;
        }
        WeightCell cell = weight_cell_read(&file->table, row, column, unit);
        if (!cell.is_current || !(cell.value > 0)) {
            return weights_fail(file, row->line, "column %zu needs a current above 0, in A or mA",
                                column + 1);
        }
        char text[80];
        snprintf(text, sizeof text, "%s A", number_format_float((float)cell.value).text);
        lamp_add_note(file->lamp, file->source_of_row[i], span_of(FULL_CURRENT_KEY), span_of(text));
    }
    return true;
}

static bool take_full_currents(WeightsFile *file)
{
    for (size_t column = file->first_column; column < file->width; column++) {
        if (holds_full_currents(file, column) && !note_full_currents(file, column)) {
            return false;
        }
    }
    file->full_currents_a = lamp_full_currents_a(file->lamp);
    return file->full_currents_a || lid_fail_memory(file->error);
}

static bool parse_table(WeightsFile *file, TableText content)
{
    return table_text_split(content, &file->table, file->error) &&
           source_index_create(&file->index, file->lamp, file->error) && find_table(file) &&
           match_rows(file) && take_full_currents(file);
}

static void close_table(WeightsFile *file)
{
    free(file->source_of_row);
    free(file->full_currents_a);
    source_index_free(&file->index);
    csv_table_free(&file->table);
}

static bool holds_weights(const WeightsFile *file, size_t column)
{
    if (column == file->name_column || holds_full_currents(file, column)) {
        return false;
    }
    bool is_remark = csv_column_is_words(&file->table, file->data, column);
    if (is_remark) {
        lamp_warn(file->lamp, file->table.path, file->table.rows.items[file->data.first].line,
                  "passed over column %zu, which holds words", column + 1);
    }
    return !is_remark;
}

static bool add_mode(const WeightsFile *file, size_t column)
{
    Span name = label_without_unit(
        label_without_current(cell_unescaped(csv_text(&file->table, file->header, column))));
    float *weights = lamp_add_mode(file->lamp, name, file->error);
    if (!weights) {
        return lid_fail_as(file->error->status, file->error, file->table.path, file->header->line,
                           "%s", file->error->message);
    }
    const Mode *added = &file->lamp->modes.items[file->lamp->modes.count - 1];
    if (name.size == 0 || span_is(name, MODE_ALL) ||
        lamp_find_mode(file->lamp, added->name) != added) {
        return weights_fail(file, file->header->line,
                            "column %zu needs a name of its own, other than \"" MODE_ALL "\"",
                            column + 1);
    }
    return read_column(file, column, weights);
}

static bool replace_modes(const WeightsFile *file)
{
    bool ok = file->header ||
              weights_fail(file, 1, "no header that names the modes, such as source,low,high");
    lamp_drop_modes(file->lamp);
    for (size_t column = file->first_column; ok && column < file->width; column++) {
        ok = !holds_weights(file, column) || add_mode(file, column);
    }
    return ok && (file->lamp->modes.count > 0 ||
                  weights_fail(file, file->header->line, "no column of weights"));
}

/* A table that was meant for --weights is a valid table of modes too. */
static void doubt_lone_mode(const WeightsFile *file)
{
    const char *name = file->lamp->modes.items[0].name;
    if (file->lamp->modes.count == 1 && is_made_of(span_of(name), WEIGHT_HEADINGS, "in cycle")) {
        lamp_warn(file->lamp, file->table.path, file->header->line,
                  "the lamp's only mode is now called \"%.60s\", in place of any such as low and "
                  "high; a mode is named by its heading, and --weights takes a table for one beam",
                  name);
    }
}

bool modes_read_text(Lamp *lamp, TableText content, lid_error *error)
{
    WeightsFile file = {.lamp = lamp, .error = error};
    bool ok = parse_table(&file, content) && replace_modes(&file);
    if (ok) {
        doubt_lone_mode(&file);
    }
    close_table(&file);
    return ok;
}

bool modes_read(Lamp *lamp, const char *path, lid_error *error)
{
    TableFile file;
    bool ok = table_file_open(&file, path, MODES_SHEETS, lamp, error) &&
              modes_read_text(lamp, file.content, error);
    table_file_close(&file);
    return ok;
}

bool weights_read(Lamp *lamp, const char *path, float *weights, lid_error *error)
{
    TableFile input;
    WeightsFile file = {.lamp = lamp, .error = error};
    bool ok = table_file_open(&input, path, WEIGHTS_SHEETS, lamp, error) &&
              parse_table(&file, input.content);
    size_t found = 0;
    size_t count = 0;
    for (size_t column = file.first_column; ok && column < file.width; column++) {
        if (holds_weights(&file, column)) {
            found = column;
            count++;
        }
    }
    if (ok && count != 1) {
        ok = weights_fail(&file, file.header ? file.header->line : 1,
                          "%zu columns of weights where one is expected; for a table of modes "
                          "use --modes with --mode",
                          count);
    }
    ok = ok && read_column(&file, found, weights);
    close_table(&file);
    table_file_close(&input);
    return ok;
}
