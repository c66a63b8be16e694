#include "formats/results/results_text.h"

#include "base/maths.h"
#include "formats/base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    COLUMN_GAP = 2
};

const char *result_cell_words(const ResultRow *row, size_t column, NumberText *room)
{
    if (column >= row->count || row->items[column].kind == RESULT_EMPTY) {
        return "";
    }
    const ResultCell *cell = &row->items[column];
    if (cell->kind == RESULT_TEXT) {
        return cell->text;
    }
    char digits[40];
    snprintf(digits, sizeof digits, fabs(cell->number) < 1e15 ? "%.*f" : "%.*e", cell->decimals,
             fabs(cell->number));
    size_t whole_count = strspn(digits, "0123456789");
    char *next = room->text;
    if (cell->number < 0) {
        *next++ = '-';
    }
    for (size_t i = 0; i < whole_count; i++) {
        if (i > 0 && (whole_count - i) % 3 == 0) {
            *next++ = ',';
        }
        *next++ = digits[i];
    }
    memcpy(next, digits + whole_count, strlen(digits + whole_count) + 1);
    return room->text;
}

typedef struct TextColumn {
    int width;
    bool aligns_right;
} TextColumn;

static TextColumn measure_column(const ResultTable *table, size_t column)
{
    NumberText room;
    int width = text_letter_count(result_cell_words(&table->headings, column, &room));
    for (size_t i = 0; i < table->rows.count; i++) {
        int letters = text_letter_count(result_cell_words(&table->rows.items[i], column, &room));
        width = MAX(width, letters);
    }
    return (TextColumn){width, result_column_has_numbers(table, column)};
}

/* Blanks are held back until text follows them, so no line ends in one. */
static void print_row(Buffer *out, const ResultRow *row, const TextColumn *columns)
{
    int blanks = 0;
    for (size_t i = 0; i < row->count; i++) {
        NumberText room;
        const char *words = result_cell_words(row, i, &room);
        int spare = columns[i].width - text_letter_count(words);
        blanks += columns[i].aligns_right ? spare : 0;
        if (*words) {
            buffer_printf(out, "%*s%s", blanks, "", words);
            blanks = 0;
        }
        blanks += (columns[i].aligns_right ? 0 : spare) + COLUMN_GAP;
    }
    buffer_add_text(out, "\n");
}

void result_table_as_text(Buffer *out, const ResultTable *table)
{
    size_t count = result_table_column_count(table);
    TextColumn *columns = calloc(count + 1, sizeof *columns);
    if (!columns) {
        out->failed = true;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        columns[i] = measure_column(table, i);
    }
    print_row(out, &table->headings, columns);
    for (size_t i = 0; i < table->rows.count; i++) {
        print_row(out, &table->rows.items[i], columns);
    }
    free(columns);
}
