#include "tools/plot/drawing/document.h"

#include "base/maths.h"
#include "formats/base/file.h"
#include "tools/plot/drawing/lettering.h"

#define PAGE_WIDTH 595.0 /* A4 */
#define PAGE_HEIGHT 842.0
#define MARGIN ((PAGE_WIDTH - DOCUMENT_TEXT_WIDTH) / 2)
#define FIRST_LINE_Y (MARGIN + 8)
#define LAST_Y (PAGE_HEIGHT - MARGIN)
#define KEY_WIDTH 90.0
#define NOTE_HEIGHT 10.0
#define NOTE_INDENT 14.0
#define NOTE_SIZE 7.5
#define SMALL 8.5
#define SMALLEST 7.0
#define PLOT_AREA_WIDTH 800.0
#define LOGO_WIDTH 200.0
#define LOGO_HEIGHT 72.0
#define SIGNATURE_HEIGHT 50.0

enum {
    MOST_FACT_LINES = 40,
    LEAST_LINES_OF_LONG_PART = 10 /* so that no heading ends a page */
};

bool document_begin(Document *document, const char *path, Footer footer, lid_error *error)
{
    *document = (Document){.footer = footer, .y = FIRST_LINE_Y};
    if (!span_is(path_ending(path), "pdf")) {
        return lid_fail(error, path, 0, "a report's name must end in .pdf");
    }
    if (!page_begin(&document->page, path, PAGE_WIDTH, PAGE_HEIGHT, error)) {
        return false;
    }
    cairo_push_group(document->page.cr);
    return true;
}

static const char *text_or_empty(const char *text)
{
    return text ? text : "";
}

static void end_page(Document *document)
{
    cairo_t *cr = document->page.cr;
    const Footer *footer = &document->footer;
    TextStyle style = {7.5, FAINT_INK, .widest = DOCUMENT_TEXT_WIDTH - 100};
    canvas_text(cr, MARGIN, PAGE_HEIGHT - 38, style, "%s", text_or_empty(footer->lines[0]));
    /* Doubts about a source come at its end, so it takes another line before it is cut. */
    char *clean = lettering_copy(text_or_empty(footer->lines[1]));
    const char *source = text_or_empty(clean);
    size_t size = canvas_fitting_size(cr, style, source);
    canvas_text(cr, MARGIN, PAGE_HEIGHT - 28, style, "%.*s", (int)size, source);
    canvas_text(cr, MARGIN, PAGE_HEIGHT - 18, style, "%s", source + size + (source[size] == ' '));
    free(clean);
    style.align = ALIGN_RIGHT;
    canvas_text(cr, PAGE_WIDTH - MARGIN, PAGE_HEIGHT - 38, style, "%s",
                text_or_empty(footer->date));
    cairo_pattern_t *page = cairo_pop_group(cr);
    if (!LIST_PUSH(document->pages, page)) {
        cairo_pattern_destroy(page);
        document->is_out_of_memory = true;
    }
}

static void show_pages(Document *document)
{
    cairo_t *cr = document->page.cr;
    for (size_t i = 0; i < document->pages.count; i++) {
        cairo_set_source(cr, document->pages.items[i]);
        cairo_paint(cr);
        cairo_pattern_destroy(document->pages.items[i]);
        canvas_text(cr, PAGE_WIDTH - MARGIN, PAGE_HEIGHT - 28,
                    (TextStyle){7.5, FAINT_INK, ALIGN_RIGHT}, "lid %s, page %zu of %zu",
                    lid_version(), i + 1, document->pages.count);
        cairo_show_page(cr);
    }
    free(document->pages.items);
}

bool document_finish(Document *document, bool ok, lid_error *error)
{
    if (document->page.cr) {
        end_page(document);
        show_pages(document);
    }
    ok = ok && (!document->is_out_of_memory || lid_fail_memory(error));
    return page_finish(&document->page, ok, error);
}

void document_new_page(Document *document)
{
    if (!document->is_endless && document->y > FIRST_LINE_Y) {
        end_page(document);
        cairo_push_group(document->page.cr);
        document->y = FIRST_LINE_Y;
    }
}

/* Starts a new page if this one has too little room left, and returns whether it did. */
static bool make_room(Document *document, double height)
{
    bool is_full = !document->is_endless && document->y + height > LAST_Y;
    if (is_full) {
        document_new_page(document);
    }
    return is_full;
}

/* Writes the part with everything clipped away, on a page that has no end. */
static double measure_height(const Document *document, DocumentWriter write, const void *content)
{
    Document trial = *document;
    trial.is_endless = true;
    cairo_save(trial.page.cr);
    canvas_clip(trial.page.cr, (Box){0});
    write(&trial, content);
    cairo_restore(trial.page.cr);
    return trial.y - document->y;
}

Box document_draw_endless(cairo_t *cr, DocumentWriter write, const void *content)
{
    cairo_surface_t *scrap = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *on_scrap = cairo_create(scrap);
    Document document = {.page.cr = cr ? cr : on_scrap, .y = MARGIN / 2, .is_endless = true};
    write(&document, content);
    cairo_destroy(on_scrap);
    cairo_surface_destroy(scrap);
    return (Box){0, 0, PAGE_WIDTH - MARGIN / 2, document.y + MARGIN / 2};
}

void document_keep_whole(Document *document, DocumentWriter write, const void *content)
{
    if (!document->is_endless) {
        /* The point that is added keeps a fact's last line, which asks for more than it takes. */
        double height = measure_height(document, write, content) + 1;
        bool fits_a_page = FIRST_LINE_Y + height <= LAST_Y;
        make_room(document, fits_a_page ? height : LEAST_LINES_OF_LONG_PART * DOCUMENT_LINE_HEIGHT);
    }
    write(document, content);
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
    char *clean = lettering_copy(text);
    const char *rest = text_or_empty(clean);
    do {
        size_t line_size = canvas_fitting_size(cr, style, rest);
        canvas_text(cr, MARGIN, document->y, style, "%.*s", (int)line_size, rest);
        rest += line_size + (rest[line_size] == ' ');
        document->y += (*rest ? 1.3 : 1.7) * size;
    } while (*rest);
    free(clean);
}

/* With no key, the value starts at the margin. */
static void write_fact(Document *document, TextStyle key_style, const char *key, Colour colour,
                       const char *value)
{
    cairo_t *cr = document->page.cr;
    double indent = key ? KEY_WIDTH : 0;
    TextStyle style = {SMALL, colour, .widest = DOCUMENT_TEXT_WIDTH - indent};
    key_style.widest = KEY_WIDTH - 6;
    char *clean = lettering_copy(value);
    const char *rest = text_or_empty(clean);
    for (int line = 0; *rest && line < MOST_FACT_LINES; line++) {
        size_t size =
            line + 1 < MOST_FACT_LINES ? canvas_fitting_size(cr, style, rest) : strlen(rest);
        make_room(document, DOCUMENT_LINE_HEIGHT);
        canvas_text(cr, MARGIN, document->y, key_style, "%s", line == 0 && key ? key : "");
        canvas_text(cr, MARGIN + indent, document->y, style, "%.*s", (int)size, rest);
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

void document_paragraph(Document *document, const char *text)
{
    write_fact(document, (TextStyle){SMALL, INK}, NULL, INK, text);
}

/* cairo wants each pixel as one word, with its colour multiplied by its opacity. */
static cairo_surface_t *surface_of(const RgbaPicture *picture)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, picture->width, picture->height);
    unsigned char *rows = cairo_image_surface_get_data(surface);
    size_t stride = (size_t)cairo_image_surface_get_stride(surface);
    const uint8_t *rgba = picture->pixels;
    for (size_t y = 0; rows && y < (size_t)picture->height; y++) {
        for (size_t x = 0; x < (size_t)picture->width; x++, rgba += 4) {
            uint32_t pixel = rgba[3];
            for (size_t channel = 0; channel < 3; channel++) {
                pixel = pixel << 8 | ((uint32_t)rgba[channel] * rgba[3] + 127) / 255;
            }
            memcpy(rows + y * stride + x * sizeof pixel, &pixel, sizeof pixel);
        }
    }
    cairo_surface_mark_dirty(surface);
    return surface;
}

void document_logo(Document *document, const RgbaPicture *logo)
{
    cairo_t *cr = document->page.cr;
    double scale = fmin(LOGO_WIDTH / logo->width, LOGO_HEIGHT / logo->height);
    cairo_surface_t *surface = surface_of(logo);
    cairo_save(cr);
    cairo_translate(cr, PAGE_WIDTH - MARGIN - scale * logo->width,
                    document->y - DOCUMENT_LINE_HEIGHT);
    cairo_scale(cr, scale, scale);
    cairo_set_source_surface(cr, surface, 0, 0);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(surface);
    document->y += scale * logo->height + DOCUMENT_LINE_HEIGHT;
}

void document_signature(Document *document)
{
    static const struct {
        const char *label;
        double x, width;
    } blanks[] = {{"Name", 0, 170}, {"Date", 190, 90}, {"Signature", 300, 199}};
    cairo_t *cr = document->page.cr;
    make_room(document, SIGNATURE_HEIGHT);
    double y = LAST_Y - DOCUMENT_LINE_HEIGHT - 4;
    for (size_t i = 0; i < COUNT_OF(blanks); i++) {
        canvas_fill(cr, (Box){MARGIN + blanks[i].x, y, blanks[i].width, 0.5}, INK, 1);
        canvas_text(cr, MARGIN + blanks[i].x, y + 9, (TextStyle){7.5, FAINT_INK}, "%s",
                    blanks[i].label);
    }
    document->y = LAST_Y;
}

/* A note that is too long for one line takes several. */
static size_t note_line_size(const Document *document, const char *rest)
{
    TextStyle style = {NOTE_SIZE, .widest = DOCUMENT_TEXT_WIDTH - NOTE_INDENT};
    size_t size = canvas_fitting_size(document->page.cr, style, rest);
    return size + (rest[size] == ' ');
}

static double row_height(const Document *document, const DocumentRow *row)
{
    double height = DOCUMENT_LINE_HEIGHT;
    for (const char *rest = text_or_empty(row->note); *rest;
         rest += note_line_size(document, rest)) {
        height += NOTE_HEIGHT;
    }
    return height;
}

static void draw_note(const Document *document, const DocumentRow *row)
{
    double y = document->y + 1;
    for (const char *rest = text_or_empty(row->note); *rest;) {
        size_t size = note_line_size(document, rest);
        y += NOTE_HEIGHT;
        canvas_text(document->page.cr, MARGIN + NOTE_INDENT, y, (TextStyle){NOTE_SIZE, row->colour},
                    "%.*s", (int)size, rest);
        rest += size;
    }
}

static void draw_row(Document *document, const DocumentTable *table, const DocumentRow *row)
{
    cairo_t *cr = document->page.cr;
    Box band = {MARGIN, document->y - DOCUMENT_LINE_HEIGHT / 2, DOCUMENT_TEXT_WIDTH,
                row_height(document, row)};
    if (row->is_shaded) {
        canvas_fill(cr, band, row->colour, 0.09);
    }
    canvas_fill(cr, (Box){band.x, band.y + band.height, band.width, 0.3}, FAINT_INK, 0.4);
    for (size_t i = 0; i < MOST_DOCUMENT_COLUMNS && table->columns[i].heading; i++) {
        double indent = row->is_bold ? 4 : table->columns[0].x;
        DocumentColumn whole = {.x = indent, .widest = DOCUMENT_TEXT_WIDTH - indent};
        const DocumentColumn *column = row->spans_columns ? &whole : &table->columns[i];
        const char *cell = text_or_empty(row->cells[i]);
        TextStyle style = {SMALL, column->is_tinted ? row->colour : INK, column->align,
                           row->is_bold, column->widest};
        if (row->stresses[i]) {
            style.colour = *row->stresses[i];
            style.bold = true;
        }
        if (column->widest > 0 && canvas_text_width(cr, style, cell) > column->widest) {
            style.size = SMALLEST;
        }
        canvas_text(cr, MARGIN + column->x, document->y, style, "%s", cell);
    }
    draw_note(document, row);
    document->y += band.height;
}

void document_table_heading(Document *document, const DocumentTable *table)
{
    DocumentRow row = {.colour = INK, .is_shaded = true, .is_bold = true};
    for (size_t i = 0; i < MOST_DOCUMENT_COLUMNS; i++) {
        row.cells[i] = table->columns[i].heading;
    }
    document_keep_together(document, 2);
    draw_row(document, table, &row);
}

void document_row(Document *document, const DocumentTable *table, const DocumentRow *row)
{
    if (make_room(document, row_height(document, row))) {
        document_table_heading(document, table);
    }
    draw_row(document, table, row);
}

typedef struct TableContent {
    const DocumentTable *table;
    size_t row_count;
    DocumentRowWriter write_row;
    const void *content;
} TableContent;

static void write_table(Document *document, const void *content)
{
    const TableContent *rows = content;
    document_table_heading(document, rows->table);
    for (size_t i = 0; i < rows->row_count; i++) {
        rows->write_row(document, rows->table, i, rows->content);
    }
}

void document_table(Document *document, const DocumentTable *table, size_t row_count,
                    DocumentRowWriter write_row, const void *content)
{
    document_keep_whole(document, write_table,
                        &(TableContent){table, row_count, write_row, content});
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
