#include "formats/results/result_table.h"

#include "base/maths.h"
#include "formats/base/text.h"

#include <stdarg.h>
#include <stdio.h>

/* These give NULL once something has failed, so that nothing lands in the wrong place. */
static ResultTable *last_table(ResultTables *tables)
{
    tables->failed |= tables->count == 0;
    return tables->failed ? NULL : &tables->items[tables->count - 1];
}

static ResultRow *last_row(ResultTables *tables)
{
    ResultTable *table = last_table(tables);
    tables->failed |= !table || table->rows.count == 0;
    return table && !tables->failed ? &table->rows.items[table->rows.count - 1] : NULL;
}

/* Takes the cell's text, whatever happens. */
static void add_cell(ResultTables *tables, ResultRow *row, ResultCell cell)
{
    if (!row || (cell.kind == RESULT_TEXT && !cell.text) || !LIST_PUSH(*row, cell)) {
        tables->failed = true;
        free(cell.text);
    }
}

static ResultCell text_cell(Span text)
{
    return text.size > 0 ? (ResultCell){RESULT_TEXT, .text = text_clean_copy(text)}
                         : (ResultCell){RESULT_EMPTY};
}

__attribute__((format(printf, 1, 0))) static ResultCell printed_cell(const char *format,
                                                                     va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    char *text = length >= 0 ? malloc((size_t)length + 1) : NULL;
    ResultCell cell = {RESULT_TEXT};
    if (text) {
        vsnprintf(text, (size_t)length + 1, format, again);
        cell = text_cell(span_of(text));
    }
    va_end(again);
    free(text);
    return cell;
}

void result_table_add(ResultTables *tables, const char *name)
{
    ResultTable table = {text_clean_copy(span_of(name))};
    if (tables->failed || !table.name || !LIST_PUSH(*tables, table)) {
        tables->failed = true;
        free(table.name);
    }
}

static void add_note(ResultTables *tables, ResultCell note)
{
    ResultTable *table = last_table(tables);
    if (!table) {
        free(note.text);
    } else if (note.kind != RESULT_EMPTY) {
        bool has_begun = table->headings.count > 0 || table->rows.count > 0;
        add_cell(tables, has_begun ? &table->notes_below : &table->notes_above, note);
    }
}

void result_note(ResultTables *tables, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_note(tables, printed_cell(format, arguments));
    va_end(arguments);
}

void result_note_lines(ResultTables *tables, const Buffer *lines)
{
    tables->failed |= lines->failed;
    for (Span rest = span_of(buffer_text(lines)); rest.size > 0;) {
        add_note(tables, text_cell(span_trim(span_take_until(&rest, '\n'))));
    }
}

void result_heading(ResultTables *tables, const char *format, ...)
{
    ResultTable *table = last_table(tables);
    va_list arguments;
    va_start(arguments, format);
    add_cell(tables, table ? &table->headings : NULL, printed_cell(format, arguments));
    va_end(arguments);
}

void result_headings(ResultTables *tables, const char *const *headings)
{
    for (; *headings; headings++) {
        result_heading(tables, "%s", *headings);
    }
}

void result_row(ResultTables *tables)
{
    ResultTable *table = last_table(tables);
    tables->failed = !table || !LIST_PUSH(table->rows, (ResultRow){0});
}

void result_empty(ResultTables *tables)
{
    add_cell(tables, last_row(tables), (ResultCell){RESULT_EMPTY});
}

void result_text(ResultTables *tables, const char *text)
{
    add_cell(tables, last_row(tables), text_cell(span_of(text ? text : "")));
}

void result_printf(ResultTables *tables, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_cell(tables, last_row(tables), printed_cell(format, arguments));
    va_end(arguments);
}

void result_number(ResultTables *tables, double number, int decimals)
{
    /* Adding zero turns -0 into 0. */
    ResultCell cell = {isfinite(number) ? RESULT_NUMBER : RESULT_EMPTY, .number = number + 0.0,
                       .decimals = CLAMP(decimals, 0, RESULT_MOST_DECIMALS)};
    add_cell(tables, last_row(tables), cell);
}

void result_figure(ResultTables *tables, double number)
{
    int decimals = 0;
    for (double shown = fabs(number); shown > 0 && shown < 100 && decimals < RESULT_MOST_DECIMALS;
         decimals++) {
        shown *= 10;
    }
    result_number(tables, number, decimals);
}

void result_mark(ResultTables *tables, ResultMark mark)
{
    ResultRow *row = last_row(tables);
    if (row && row->count > 0) {
        row->items[row->count - 1].mark = mark;
    }
}

void result_mark_row(ResultTables *tables, ResultMark mark)
{
    ResultRow *row = last_row(tables);
    for (size_t i = 0; row && i < row->count; i++) {
        row->items[i].mark = MAX(row->items[i].mark, mark);
    }
}

static void copy_cells(ResultTables *tables, ResultRow *to, const ResultRow *from)
{
    for (size_t i = 0; i < from->count; i++) {
        ResultCell cell = from->items[i];
        cell.text = cell.text ? strdup(cell.text) : NULL;
        add_cell(tables, to, cell);
    }
}

void result_tables_append(ResultTables *tables, const ResultTables *others)
{
    tables->failed |= others->failed;
    for (size_t i = 0; i < others->count; i++) {
        const ResultTable *other = &others->items[i];
        result_table_add(tables, other->name);
        ResultTable *table = last_table(tables);
        if (!table) {
            return;
        }
        copy_cells(tables, &table->notes_above, &other->notes_above);
        copy_cells(tables, &table->notes_below, &other->notes_below);
        copy_cells(tables, &table->headings, &other->headings);
        for (size_t k = 0; k < other->rows.count; k++) {
            result_row(tables);
            copy_cells(tables, last_row(tables), &other->rows.items[k]);
        }
    }
}

static void row_free(ResultRow *row)
{
    for (size_t i = 0; i < row->count; i++) {
        free(row->items[i].text);
    }
    free(row->items);
}

void result_tables_free(ResultTables *tables)
{
    for (size_t i = 0; i < tables->count; i++) {
        ResultTable *table = &tables->items[i];
        free(table->name);
        row_free(&table->notes_above);
        row_free(&table->notes_below);
        row_free(&table->headings);
        for (size_t k = 0; k < table->rows.count; k++) {
            row_free(&table->rows.items[k]);
        }
        free(table->rows.items);
    }
    free(tables->items);
    *tables = (ResultTables){0};
}

size_t result_table_column_count(const ResultTable *table)
{
    size_t count = table->headings.count;
    for (size_t i = 0; i < table->rows.count; i++) {
        count = MAX(count, table->rows.items[i].count);
    }
    return count;
}

bool result_column_has_numbers(const ResultTable *table, size_t column)
{
    for (size_t i = 0; i < table->rows.count; i++) {
        const ResultRow *row = &table->rows.items[i];
        if (column < row->count && row->items[column].kind == RESULT_NUMBER) {
            return true;
        }
    }
    return false;
}
