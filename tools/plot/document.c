#include "tools/plot/document.h"

#include "base/maths.h"
#include "formats/base/file.h"
#include "formats/base/text.h"

#define PAGE_WIDTH 595.0 /* A4 */
#define PAGE_HEIGHT 842.0
#define MARGIN ((PAGE_WIDTH - DOCUMENT_TEXT_WIDTH) / 2)
#define KEY_WIDTH 90.0
#define NOTE_HEIGHT 10.0
#define SMALL 8.5
#define SMALLEST 7.0
#define PLOT_AREA_WIDTH 800.0

enum {
    MOST_FACT_LINES = 12
};

bool document_begin(Document *document, const char *path, Footer footer, lid_error *error)
{
    *document = (Document){.footer = footer, .y = MARGIN + 8};
    if (!span_is(path_ending(path), "pdf")) {
        return lid_fail(error, path, 0, "a report's name must end in .pdf");
    }
    return page_begin(&document->page, path, PAGE_WIDTH, PAGE_HEIGHT, error);
}

static const char *text_or_empty(const char *text)
{
    return text ? text : "";
}

static void end_page(Document *document)
{
    cairo_t *cr = document->page.cr;
    const Footer *footer = &document->footer;
    TextStyle style = {7.5, FAINT_INK, .widest = DOCUMENT_TEXT_WIDTH - 70};
    canvas_text(cr, MARGIN, PAGE_HEIGHT - 38, style, "%s", text_or_empty(footer->lines[0]));
    canvas_text(cr, MARGIN, PAGE_HEIGHT - 28, style, "%s", text_or_empty(footer->lines[1]));
    style.align = ALIGN_RIGHT;
    canvas_text(cr, PAGE_WIDTH - MARGIN, PAGE_HEIGHT - 28, style, "lid %s, page %d", lid_version(),
                ++document->page_count);
    canvas_text(cr, PAGE_WIDTH - MARGIN, PAGE_HEIGHT - 38, style, "%s",
                text_or_empty(footer->date));
    cairo_show_page(cr);
    document->y = MARGIN;
}

bool document_finish(Document *document, bool ok, lid_error *error)
{
    if (document->page.cr) {
        end_page(document);
    }
    return page_finish(&document->page, ok, error);
}

/* Starts a new page if this one has too little room left, and returns whether it did. */
static bool make_room(Document *document, double height)
{
    bool is_full = document->y + height > PAGE_HEIGHT - MARGIN;
    if (is_full) {
        end_page(document);
    }
    return is_full;
}

void document_skip(Document *document, double lines)
{
    document->y += lines * DOCUMENT_LINE_HEIGHT;
}

void document_keep_together(Document *document, double lines)
{
    make_room(document, lines * DOCUMENT_LINE_HEIGHT);
}

void document_heading(Document *document, double size, const char *text, const char *result,
                      Colour result_colour)
{
    cairo_t *cr = document->page.cr;
    double result_width = canvas_text(cr, PAGE_WIDTH - MARGIN, document->y,
                                      (TextStyle){size, result_colour, ALIGN_RIGHT, true}, "%s",
                                      text_or_empty(result));
    TextStyle style = {size, INK, .bold = true,
                       .widest = DOCUMENT_TEXT_WIDTH - result_width - size};
    canvas_text(cr, MARGIN, document->y, style, "%s", text);
    document->y += 1.7 * size;
}

static void write_fact(Document *document, TextStyle key_style, const char *key, Colour colour,
                       const char *value)
{
    cairo_t *cr = document->page.cr;
    TextStyle style = {SMALL, colour, .widest = DOCUMENT_TEXT_WIDTH - KEY_WIDTH};
    key_style.widest = KEY_WIDTH - 6;
    /* The text is cleaned first, since cairo gives up on the whole page if it measures invalid
     * UTF-8. */
    char *clean = text_clean_copy(span_of(value));
    const char *rest = text_or_empty(clean);
    for (int line = 0; *rest && line < MOST_FACT_LINES; line++) {
        size_t size =
            line + 1 < MOST_FACT_LINES ? canvas_fitting_size(cr, style, rest) : strlen(rest);
        make_room(document, DOCUMENT_LINE_HEIGHT);
        canvas_text(cr, MARGIN, document->y, key_style, "%s", line == 0 ? key : "");
        canvas_text(cr, MARGIN + KEY_WIDTH, document->y, style, "%.*s", (int)size, rest);
        document->y += DOCUMENT_LINE_HEIGHT - 1;
        rest += size + (rest[size] == ' ');
    }
    free(clean);
}

void document_fact_in(Document *document, Colour colour, const char *key, const char *value)
{
    write_fact(document, (TextStyle){SMALL, FAINT_INK}, key, colour, value);
}

void document_fact(Document *document, const char *key, const char *value)
{
    document_fact_in(document, INK, key, value);
}

void document_bold_fact(Document *document, const char *key, const char *value)
{
    write_fact(document, (TextStyle){SMALL, INK, .bold = true}, key, INK, value);
}

static double row_height(const DocumentRow *row)
{
    return DOCUMENT_LINE_HEIGHT + (*text_or_empty(row->note) ? NOTE_HEIGHT : 0);
}

static void write_row(Document *document, const DocumentTable *table, const DocumentRow *row)
{
    cairo_t *cr = document->page.cr;
    Box band = {MARGIN, document->y - DOCUMENT_LINE_HEIGHT / 2, DOCUMENT_TEXT_WIDTH,
                row_height(row)};
    if (row->is_shaded) {
        canvas_fill(cr, band, row->colour, 0.09);
    }
    canvas_fill(cr, (Box){band.x, band.y + band.height, band.width, 0.3}, FAINT_INK, 0.4);
    for (size_t i = 0; i < MOST_DOCUMENT_COLUMNS && table->columns[i].heading; i++) {
        const DocumentColumn *column = &table->columns[i];
        const char *cell = text_or_empty(row->cells[i]);
        TextStyle style = {SMALL, column->is_tinted ? row->colour : INK, column->align,
                           row->is_bold, column->widest};
        if (column->widest > 0 && canvas_text_width(cr, style, cell) > column->widest) {
            style.size = SMALLEST;
        }
        canvas_text(cr, MARGIN + column->x, document->y, style, "%s", cell);
    }
    canvas_text(cr, MARGIN + 14, document->y + NOTE_HEIGHT + 1, (TextStyle){7.5, row->colour}, "%s",
                text_or_empty(row->note));
    document->y += band.height;
}

void document_table_heading(Document *document, const DocumentTable *table)
{
    DocumentRow row = {.colour = INK, .is_shaded = true, .is_bold = true};
    for (size_t i = 0; i < MOST_DOCUMENT_COLUMNS; i++) {
        row.cells[i] = table->columns[i].heading;
    }
    document_keep_together(document, 3);
    write_row(document, table, &row);
}

void document_row(Document *document, const DocumentTable *table, const DocumentRow *row)
{
    if (make_room(document, row_height(row))) {
        document_table_heading(document, table);
    }
    write_row(document, table, row);
}

Box document_begin_plot(Document *document, double height)
{
    cairo_t *cr = document->page.cr;
    double scale = (PAGE_WIDTH - MARGIN) / PLOT_AREA_WIDTH;
    make_room(document, scale * height);
    cairo_save(cr);
    cairo_translate(cr, MARGIN / 2, document->y);
    cairo_scale(cr, scale, scale);
    document->y += scale * height + DOCUMENT_LINE_HEIGHT;
    return (Box){0, 0, PLOT_AREA_WIDTH, height};
}

void document_end_plot(Document *document)
{
    cairo_restore(document->page.cr);
}
