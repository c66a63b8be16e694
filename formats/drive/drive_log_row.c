#include "formats/drive/drive_log_row.h"

#include <csv.h>

static void add_cell(void *text, size_t size, void *context)
{
    LogLine *row = context;
    if (size > 0 && span_trim((Span){text, size}).size > 0) {
        buffer_add(&row->text, text, size);
        row->count = row->ends.count + 1;
    }
    row->text.failed |= !LIST_PUSH(row->ends, row->text.count);
}

/* A spreadsheet's error such as "#DIV/0!" in the first cell must not hide its row. */
static bool is_comment(Span line, char separator)
{
    Span first = span_trim(span_take_until(&line, separator));
    if (!span_take_prefix(&first, "#")) {
        return false;
    }
    bool is_error = span_is_one_of(first, "n/a nv") || span_take_suffix(&first, "!") ||
                    span_take_suffix(&first, "?");
    return !is_error || span_has(first, ' ');
}

bool log_line_split(LogLine *row, Span line, char separator, lid_error *error)
{
    row->text.count = row->ends.count = row->count = 0;
    if (line.size == 0 || is_comment(line, separator)) {
        return true;
    }
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, (unsigned char)separator);
    size_t parsed = csv_parse(&parser, line.start, line.size, add_cell, NULL, row);
    csv_fini(&parser, add_cell, NULL, row);
    csv_free(&parser);
    return (parsed == line.size && !row->text.failed) || lid_fail_memory(error);
}

void log_line_free(LogLine *row)
{
    buffer_free(&row->text);
    free(row->ends.items);
    *row = (LogLine){0};
}

Span log_line_cell(const LogLine *row, size_t column)
{
    if (column >= row->count) {
        return span_of("");
    }
    size_t start = column > 0 ? row->ends.items[column - 1] : 0;
    return span_trim((Span){row->text.items + start, row->ends.items[column] - start});
}
