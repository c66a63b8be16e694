#include "formats/results/result_files.h"
#include "formats/tables/csv_write.h"

#include <math.h>

/* Whole numbers are exact. Others have seven digits, which is all that a measured float holds. */
static void add_number(Buffer *out, double number)
{
    if (number == round(number) && fabs(number) < 1e15) {
        buffer_printf(out, "%.0f", number);
    } else {
        buffer_printf(out, "%.7g", number);
    }
}

static void add_row(Buffer *out, const ResultRow *row, size_t column_count)
{
    for (size_t i = 0; i < column_count; i++) {
        ResultCell cell = i < row->count ? row->items[i] : (ResultCell){RESULT_EMPTY};
        buffer_add_text(out, i > 0 ? "," : "");
        if (cell.kind == RESULT_TEXT) {
            csv_add_text(out, cell.text);
        } else if (cell.kind == RESULT_NUMBER) {
            add_number(out, cell.number);
        }
    }
    buffer_add_text(out, "\n");
}

static void add_comment(Buffer *out, const char *text)
{
    buffer_add_text(out, "# ");
    csv_add_comment_text(out, text);
    buffer_add_text(out, "\n");
}

static void add_comments(Buffer *out, const ResultRow *notes)
{
    for (size_t i = 0; i < notes->count; i++) {
        add_comment(out, notes->items[i].text);
    }
}

void results_as_csv(Buffer *out, const ResultTables *tables)
{
    for (size_t i = 0; i < tables->count; i++) {
        const ResultTable *table = &tables->items[i];
        size_t column_count = result_table_column_count(table);
        if (i > 0) {
            buffer_add_text(out, "\n");
            add_comment(out, table->name);
        }
        if (table->headings.count > 0) {
            add_row(out, &table->headings, column_count);
        }
        for (size_t k = 0; k < table->rows.count; k++) {
            add_row(out, &table->rows.items[k], column_count);
        }
        add_comments(out, &table->notes_above);
        add_comments(out, &table->notes_below);
    }
}
