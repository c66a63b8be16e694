#include "tools/plot/footnote.h"

#include "tools/plot/drawing/lettering.h"
#include "tools/plot/plots.h"

#define FOOTNOTE_SIZE 7.5
#define LINE_HEIGHT 10.0
#define LEFT_MARGIN 70.0 /* that of a chart's box */
#define RIGHT_MARGIN 20.0

enum {
    MOST_LINES = 6
};

Box footnote_write(cairo_t *cr, Box area, const Histories *histories)
{
    Buffer text = {0};
    buffer_add_text(&text, "Measured over ");
    histories_say_measured(&text, histories);
    buffer_add_text(&text, ". Corrections: ");
    histories_say_corrections(&text, histories);
    char *clean = lettering_copy(buffer_text(&text));
    buffer_free(&text);

    TextStyle style = {FOOTNOTE_SIZE, FAINT_INK, .widest = area.width - LEFT_MARGIN - RIGHT_MARGIN};
    Span lines[MOST_LINES];
    size_t count = 0;
    for (const char *rest = clean; rest && *rest && count < MOST_LINES; count++) {
        size_t size = count + 1 < MOST_LINES ? canvas_fitting_size(cr, style, rest) : strlen(rest);
        lines[count] = (Span){rest, size};
        rest += size + (rest[size] == ' ');
    }
    area.height -= LINE_HEIGHT * (double)count;
    for (size_t i = 0; i < count; i++) {
        canvas_text(cr, area.x + LEFT_MARGIN,
                    area.y + area.height + LINE_HEIGHT * ((double)i + 0.35), style, "%.*s",
                    (int)lines[i].size, lines[i].start);
    }
    free(clean);
    return area;
}

bool plot_with_footnote(cairo_t *cr, Box area, const Plot *plot)
{
    return plot->draw(cr, footnote_write(cr, area, plot->histories), plot);
}

void document_histories(Document *document, const Histories *histories)
{
    Buffer text = {0};
    histories_say_measured(&text, histories);
    document_fact(document, "Measured over", buffer_text(&text));
    buffer_truncate(&text, 0);
    histories_say_corrections(&text, histories);
    document_fact(document, "Corrections", buffer_text(&text));
    buffer_free(&text);
}

bool document_plot(Document *document, PlotFunction draw, const Plot *plot, double height)
{
    Box area = document_begin_plot(document, height);
    bool ok = draw(document->page.cr, area, plot);
    document_end_plot(document);
    return ok;
}

bool plot_write(const Plot *plot, const char *path, lid_error *error)
{
    Page page = {0};
    bool ok = page_begin(&page, path, PLOT_WIDTH, PLOT_HEIGHT, error) &&
              (plot_with_footnote(page.cr, (Box){0, 0, PLOT_WIDTH, PLOT_HEIGHT}, plot) ||
               lid_fail_memory(error));
    return page_finish(&page, ok, error);
}
