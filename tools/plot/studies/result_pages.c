#include "tools/plot/studies/result_pages.h"

#include "base/maths.h"
#include "formats/results/results_text.h"
#include "tools/plot/plot_tests.h"

#include <assert.h>

#define CELL_SIZE 8.5
#define COLUMN_GAP 12.0
#define INSET 4.0 /* from the table's edge to its first and last cell */

static double column_width(cairo_t *cr, const ResultTable *table, size_t column)
{
    NumberText room;
    double width = canvas_text_width(cr, (TextStyle){CELL_SIZE, .bold = true},
                                     result_cell_words(&table->headings, column, &room));
    for (size_t i = 0; i < table->rows.count; i++) {
        const char *words = result_cell_words(&table->rows.items[i], column, &room);
        bool is_marked = *words && table->rows.items[i].items[column].mark != MARK_NONE;
        TextStyle style = {CELL_SIZE, .bold = is_marked && column > 0};
        width = fmax(width, canvas_text_width(cr, style, words));
    }
    return width + 1;
}

static double sum_of_widths(const double *widths, size_t count, double widest)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += fmin(widths[i], widest);
    }
    return sum;
}

static DocumentTable lay_out(cairo_t *cr, const ResultTable *table)
{
    size_t count = table->headings.count;
    assert(count > 1 && count <= MOST_DOCUMENT_COLUMNS);
    double widths[MOST_DOCUMENT_COLUMNS] = {};
    for (size_t i = 0; i < count; i++) {
        widths[i] = column_width(cr, table, i);
    }
    double room = DOCUMENT_TEXT_WIDTH - 2 * INSET;
    double widest = room;
    while (sum_of_widths(widths, count, widest) + COLUMN_GAP * (double)(count - 1) > room) {
        widest--;
    }
    double spare = room - sum_of_widths(widths, count, widest);
    double gap = fmin(spare / (double)(count - 1), 3 * COLUMN_GAP);
    DocumentTable layout = {};
    double x = INSET;
    for (size_t i = 0; i < count; i++) {
        double width = fmin(widths[i], widest);
        bool aligns_right = result_column_has_numbers(table, i);
        const char *heading = table->headings.items[i].text;
        layout.columns[i] = (DocumentColumn){heading ? heading : "", aligns_right ? x + width : x,
                                             aligns_right ? ALIGN_RIGHT : ALIGN_LEFT, width};
        x += width + gap;
    }
    return layout;
}

static void write_row(Document *document, const DocumentTable *layout, size_t number,
                      const void *content)
{
    const ResultRow *cells = &((const ResultTable *)content)->rows.items[number];
    NumberText rooms[MOST_DOCUMENT_COLUMNS];
    DocumentRow row = {};
    const Colour colours[] = {[MARK_DOUBTFUL] = verdict_colour(VERDICT_NOT_COVERED, false),
                              [MARK_FAILED] = verdict_colour(VERDICT_FAIL, false),
                              [MARK_BEST] = verdict_colour(VERDICT_PASS, false)};
    /* A mark on the first cell is of the whole row. */
    ResultMark of_row = cells->count > 0 ? cells->items[0].mark : MARK_NONE;
    row.is_shaded = of_row != MARK_NONE;
    row.colour = colours[of_row];
    for (size_t i = 0; i < MIN(cells->count, (size_t)MOST_DOCUMENT_COLUMNS); i++) {
        ResultMark mark = cells->items[i].mark;
        row.cells[i] = result_cell_words(cells, i, &rooms[i]);
        row.stresses[i] = mark == of_row || mark == MARK_NONE ? NULL : &colours[mark];
    }
    document_row(document, layout, &row);
}

static void write_named_table(Document *document, const void *content)
{
    const ResultTable *table = content;
    DocumentTable layout = lay_out(document->page.cr, table);
    document_heading(document, 12, table->name, "", INK);
    document_table(document, &layout, table->rows.count, write_row, table);
}

void document_result_table(Document *document, const ResultTable *table)
{
    document_skip(document, 1);
    document_keep_whole(document, write_named_table, table);
}
