#include "formats/drive/timeline.h"

#include "formats/drive/timeline_header.h"
#include "formats/tables/typed/table_file.h"

#include <math.h>

enum {
    MOST_WEIGHTS = 1 << 28,   /* limits a timeline to 1 GiB of floats */
    MOST_OPENING_LINES = 1000 /* a generous limit on the lines before a pipe's first row */
};

typedef struct Parser {
    Timeline *timeline;
    CsvTable table;
    size_t first_line;
    lid_error *error;
} Parser;

#define parser_fail(parser, row, ...)                                                              \
    lid_fail((parser)->error, (parser)->table.path, (parser)->first_line + (row)->line - 1,        \
             __VA_ARGS__)

static float *add_row(Timeline *timeline, double time_s, lid_error *error)
{
    size_t size = timeline_row_size(timeline);
    if (timeline->weights.count + size > MOST_WEIGHTS) {
        lid_error_set(error, LID_ERROR_LIMIT, NULL, 0, "past the limit of %d weights over time",
                      MOST_WEIGHTS);
        return NULL;
    }
    if (!LIST_RESERVE(timeline->weights, size) || !LIST_PUSH(timeline->times_s, time_s)) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    timeline->weights.count += size;
    return timeline->weights.items + timeline->weights.count - size;
}

/* NaN for a cell that is no weight. */
static double weight_in(const Parser *parser, const CsvRow *row, size_t place, lid_error *why)
{
    WeightColumn column = parser->timeline->layout.columns[place];
    return weight_of_cell(weight_cell_read(&parser->table, row, column.index, column.unit),
                          column.full_current_a, timeline_source_name(parser->timeline, place),
                          why);
}

static bool read_time(const Parser *parser, const CsvRow *row, double *time_s)
{
    const Timeline *timeline = parser->timeline;
    const TimelineLayout *layout = &timeline->layout;
    CellKind kind = csv_kind(&parser->table, row, layout->time_column);
    *time_s = csv_number(&parser->table, row, layout->time_column) * layout->seconds_per_unit;
    if (!cell_is_number(kind) || kind.suffix != SUFFIX_NONE || !isfinite(*time_s)) {
        return parser_fail(parser, row, "column %zu is not a time", layout->time_column + 1);
    }
    size_t rows = timeline->times_s.count;
    return rows == 0 || *time_s >= timeline->times_s.items[rows - 1] ||
           parser_fail(parser, row, "the time goes backward");
}

static bool check_weights(const Parser *parser, const CsvRow *row)
{
    const TimelineLayout *layout = &parser->timeline->layout;
    if (row->count > layout->width || row->written < layout->width) {
        return parser_fail(parser, row, "a ragged row: %zu cells where the header has %zu",
                           row->count, layout->width);
    }
    for (size_t place = 0; place < timeline_row_size(parser->timeline); place++) {
        lid_error why;
        if (isnan(weight_in(parser, row, place, &why))) {
            return parser_fail(parser, row, "column %zu %s", layout->columns[place].index + 1,
                               why.message);
        }
    }
    return true;
}

static bool read_row(const Parser *parser, const CsvRow *row)
{
    Timeline *timeline = parser->timeline;
    double time_s = 0;
    float *weights = check_weights(parser, row) && read_time(parser, row, &time_s)
                         ? add_row(timeline, time_s, parser->error)
                         : NULL;
    for (size_t place = 0; weights && place < timeline_row_size(timeline); place++) {
        weights[place] = (float)weight_in(parser, row, place, NULL);
    }
    return weights != NULL;
}

/* Any other comment is passed over. */
static bool is_note(const CsvRow *row)
{
    Span text = row->text;
    return row->is_comment && span_take_prefix(&text, NOTE_MARK);
}

static bool read_note(const Parser *parser, const CsvRow *row)
{
    Timeline *timeline = parser->timeline;
    size_t rows = timeline->times_s.count;
    if (rows == 0) {
        return parser_fail(parser, row, "a note must follow the row from which it holds");
    }
    /* A spreadsheet pads the line with empty cells. */
    Span text = span_skip(row->text, strlen(NOTE_MARK));
    while (text.size > 0 && text.start[text.size - 1] == parser->table.separator) {
        text.size--;
    }
    NoteLine line = {text, parser->table.path, parser->first_line + row->line - 1,
                     timeline->times_s.items[rows - 1]};
    return notes_take(&timeline->notes, line, timeline->lamps, parser->error);
}

static bool read_rows(const Parser *parser, RowRange rows)
{
    bool ok = true;
    for (size_t i = rows.first; ok && i < rows.end; i++) {
        const CsvRow *row = &parser->table.rows.items[i];
        ok = is_note(row) ? read_note(parser, row) : row->is_comment || read_row(parser, row);
    }
    return ok;
}

/* Remarks such as "End of data" may follow the last row. */
static size_t find_end(const CsvTable *table, size_t first)
{
    size_t end = table->rows.count;
    while (end > first && !is_note(&table->rows.items[end - 1]) &&
           csv_count_numbers(table, &table->rows.items[end - 1]) == 0 &&
           table->rows.items[end - 1].count < table->rows.items[first].count) {
        end--;
    }
    return end;
}

/* Parses the header and the first rows. If the text is incomplete and has no row of weights yet, it
 * is kept until more arrives. */
static bool read_opening(Timeline *timeline, Span text, bool is_whole, const char *path,
                         lid_error *error)
{
    Parser parser = {timeline, .first_line = 1, .error = error};
    const CsvTable *table = &parser.table;
    bool ok = csv_table_parse(&parser.table, text, false, path, error);
    size_t first = ok ? timeline_find_first_row(table) : 0;
    if (ok && table->rows.count > 0 && (is_whole || first < table->rows.count)) {
        ok = timeline_read_header(timeline, table, first, error);
        for (size_t i = 0; ok && i < first; i++) {
            ok = !is_note(&table->rows.items[i]) || read_note(&parser, &table->rows.items[i]);
        }
        ok = ok && read_rows(&parser, (RowRange){first, find_end(table, first)});
    }
    csv_table_free(&parser.table);
    return ok;
}

bool timeline_take_line(Timeline *timeline, Span line, const char *path, size_t number,
                        lid_error *error)
{
    if (timeline->layout.width == 0) {
        span_take_prefix(&line, "\uFEFF");
        buffer_add(&timeline->opening, line.start, line.size);
        buffer_add_text(&timeline->opening, "\n");
        Span text = {timeline->opening.items, timeline->opening.count};
        return buffer_check(&timeline->opening, error) &&
               (number <= MOST_OPENING_LINES ||
                lid_fail(error, path, number, "still no row of time,w1,...,wK")) &&
               read_opening(timeline, text, false, path, error);
    }
    Parser parser = {timeline, .first_line = number, .error = error};
    bool ok = csv_table_parse_more(&parser.table, line, timeline->layout.separator, path, error) &&
              read_rows(&parser, (RowRange){0, parser.table.rows.count});
    csv_table_free(&parser.table);
    return ok;
}

bool timeline_take_end(Timeline *timeline, const char *path, lid_error *error)
{
    return timeline->layout.width > 0 ||
           read_opening(timeline, span_of(buffer_text(&timeline->opening)), true, path, error);
}

bool timeline_read(Timeline *timeline, const char *path, lid_error *error)
{
    TableFile file;
    bool ok =
        table_file_open(&file, path, TIMELINE_SHEETS, NULL, error) &&
        read_opening(timeline, file.content.text, true, path, error) &&
        (timeline->times_s.count > 0 || lid_fail(error, path, 1, "no rows of time,w1,...,wK"));
    table_file_close(&file);
    return ok;
}

ptrdiff_t timeline_row_at(const Timeline *timeline, double time_s)
{
    const double rounding_s = 1e-6; /* in floating point, 0.06 is not exactly 3 * 0.02 */
    size_t begun = 0;
    for (size_t end = timeline->times_s.count; begun < end;) {
        size_t middle = (begun + end) / 2;
        if (timeline->times_s.items[middle] <= time_s + rounding_s) {
            begun = middle + 1;
        } else {
            end = middle;
        }
    }
    return (ptrdiff_t)begun - 1;
}

const float *timeline_weights(const Timeline *timeline, size_t row, size_t side)
{
    return timeline->weights.items + row * timeline_row_size(timeline) +
           side * timeline_side_size(timeline, 0);
}

void timeline_drop_rows(Timeline *timeline, size_t count)
{
    timeline->times_s.count -= count;
    timeline->weights.count -= count * timeline_row_size(timeline);
    memmove(timeline->times_s.items, timeline->times_s.items + count,
            timeline->times_s.count * sizeof(double));
    memmove(timeline->weights.items, timeline_weights(timeline, count, 0),
            timeline->weights.count * sizeof(float));
    notes_forget_before(&timeline->notes, timeline->times_s.items[0]);
}

bool timeline_ends_with(const Timeline *timeline, const float *left, const float *right)
{
    size_t rows = timeline->times_s.count;
    return rows > 0 &&
           memcmp(timeline_weights(timeline, rows - 1, 0), left,
                  timeline_side_size(timeline, 0) * sizeof *left) == 0 &&
           memcmp(timeline_weights(timeline, rows - 1, 1), right,
                  timeline_side_size(timeline, 1) * sizeof *right) == 0;
}

bool timeline_add(Timeline *timeline, double time_s, const float *left, const float *right,
                  lid_error *error)
{
    size_t left_size = timeline_side_size(timeline, 0) * sizeof *left;
    size_t right_size = timeline_side_size(timeline, 1) * sizeof *right;
    float *weights = add_row(timeline, time_s, error);
    if (weights) {
        memcpy(weights, left, left_size);
        memcpy(weights + timeline_side_size(timeline, 0), right, right_size);
    }
    return weights != NULL;
}

void timeline_tell_warnings(Timeline *timeline)
{
    if (timeline->warnings.count > 0) {
        const Lamp *lamp = timeline->lamps[0];
        warnings_tell(&timeline->warnings, lamp->warn, lamp->workers.context);
    }
}

void timeline_free(Timeline *timeline)
{
    free(timeline->layout.columns);
    buffer_free(&timeline->opening);
    warnings_free(&timeline->warnings);
    notes_free(&timeline->notes);
    free(timeline->times_s.items);
    free(timeline->weights.items);
    *timeline = (Timeline){0};
}
