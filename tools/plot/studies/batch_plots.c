#include "tools/plot/studies/batch_plots.h"

#include "base/maths.h"
#include "tools/lab/studies/batch/batch_words.h"
#include "tools/plot/plot_tests.h"

#include <stdio.h>
#include <string.h>

#define LEFT_EDGE 35.0 /* of a report's text, within a plot's area */
#define RIGHT_EDGE 765.0
#define LABEL_WIDTH 150.0
#define TITLE_HEIGHT 46.0

#define DOT_ROW_HEIGHT 18.0
#define DOT_AXIS_HEIGHT 42.0
/* Larger margins are drawn at this one, so that they do not crowd those that matter. */
#define MOST_SHOWN_PERCENT 100.0

#define GRID_ROW_HEIGHT 17.0
#define GRID_HEADING_HEIGHT 100.0
#define GRID_KEY_HEIGHT 36.0
#define MOST_GRID_HEIGHT 860.0 /* of the cells, so that all fits on a page */
#define GRID_TEXT_SIZE 10.0

static void draw_title(cairo_t *cr, Box area, const char *title, const char *subtitle)
{
    double widest = RIGHT_EDGE - LEFT_EDGE;
    canvas_text(cr, area.x + LEFT_EDGE, area.y + 10,
                (TextStyle){16, INK, .bold = true, .widest = widest}, "%s", title);
    canvas_text(cr, area.x + LEFT_EDGE, area.y + 30,
                (TextStyle){TEXT_SIZE, FAINT_INK, .widest = widest}, "%s", subtitle);
}

double batch_dots_height(size_t test_count)
{
    return TITLE_HEIGHT + DOT_ROW_HEIGHT * (double)test_count + DOT_AXIS_HEIGHT;
}

static Range margin_range_percent(const BatchResult *batch)
{
    double least_percent = -5;
    for (size_t i = 0; i < batch->scope->rules->test_count; i++) {
        least_percent = fmin(least_percent, 100 * batch->tests[i].least_margin);
    }
    return (Range){fmax(least_percent, -MOST_SHOWN_PERCENT) - 5, MOST_SHOWN_PERCENT + 4};
}

static void draw_margin_axis(const Chart *chart)
{
    cairo_t *cr = chart->cr;
    Box box = chart->box;
    TextStyle style = {TEXT_SIZE, FAINT_INK, ALIGN_MIDDLE};
    double bottom = box.y + box.height;
    canvas_fill(cr, (Box){box.x, box.y, chart_x(chart, 0) - box.x, box.height},
                verdict_colour(VERDICT_FAIL, false), 0.07);
    for (int percent = -100; percent <= 100; percent += 20) {
        if (percent > chart->x.from) {
            double x = chart_x(chart, percent);
            canvas_fill(cr, (Box){x - 0.5, box.y, 1, box.height}, INK, percent == 0 ? 0.9 : 0.12);
            const char *beyond = percent > 0 ? "≥ " : "≤ ";
            canvas_text(cr, x, bottom + 11, style, "%s%s%d", abs(percent) == 100 ? beyond : "",
                        percent < 0 ? "−" : "", abs(percent));
        }
    }
    style.colour = INK;
    canvas_text(cr, box.x + box.width / 2, bottom + 29, style, "Margin, %% of the nearer limit");
}

/* The samples lie in their order from the top of the row down, so that a drift shows as a slant. */
static void draw_dots(const Chart *chart, const BatchResult *batch, size_t test, double middle_y)
{
    cairo_t *cr = chart->cr;
    size_t count = batch->samples.count;
    double radius = CLAMP(9 / pow((double)count, 0.3), 1.4, 3.5);
    for (size_t i = 0; i < count; i++) {
        const BatchSample *sample = &batch->samples.items[i];
        const TestResult *result = &sample->check.tests[test];
        if (sample->error || isnan(result->allowed.margin)) {
            continue;
        }
        double percent =
            CLAMP(100 * result->allowed.margin, -MOST_SHOWN_PERCENT, MOST_SHOWN_PERCENT);
        double down = (DOT_ROW_HEIGHT - 7) * (((double)i + 0.5) / (double)count - 0.5);
        canvas_colour(cr, verdict_colour(result->verdict, false),
                      result->verdict == VERDICT_FAIL ? 0.9 : 0.55);
        cairo_new_path(cr);
        cairo_arc(cr, chart_x(chart, percent), middle_y + down, radius, 0, 2 * PI);
        cairo_fill(cr);
    }
}

static void draw_dot_row(const Chart *chart, const BatchResult *batch, size_t test, double top)
{
    cairo_t *cr = chart->cr;
    const TestSummary *summary = &batch->tests[test];
    double middle_y = top + DOT_ROW_HEIGHT / 2;
    Colour ink = summary->failed > 0 ? verdict_colour(VERDICT_FAIL, false) : INK;
    canvas_fill(cr, (Box){chart->box.x, top + DOT_ROW_HEIGHT, chart->box.width, 0.5}, INK, 0.2);
    canvas_text(cr, chart->box.x - 8, middle_y,
                (TextStyle){TEXT_SIZE, ink, ALIGN_RIGHT, summary->failed > 0, LABEL_WIDTH - 8},
                "%s", batch->scope->rules->tests[test].name);
    draw_dots(chart, batch, test, middle_y);
    if (summary->value.count == 0) {
        canvas_text(cr, chart_x(chart, 0) + 8, middle_y,
                    (TextStyle){TEXT_SIZE, verdict_colour(VERDICT_NOT_COVERED, false),
                                .halo = &COLOUR_WHITE},
                    "not covered");
    }
}

void plot_batch_dots(cairo_t *cr, Box area, const BatchResult *batch, size_t first_test,
                     size_t test_count, const char *title)
{
    Sentence subtitle;
    snprintf(subtitle.text, sizeof subtitle.text,
             "%.200s Each dot is a sample, and fails to the left of 0.",
             batch_pass_sentence(batch).text);
    draw_title(cr, area, title, subtitle.text);
    Box box = {area.x + LEFT_EDGE + LABEL_WIDTH, area.y + TITLE_HEIGHT,
               RIGHT_EDGE - LEFT_EDGE - LABEL_WIDTH, DOT_ROW_HEIGHT * (double)test_count};
    Chart chart = {cr, box, margin_range_percent(batch), {0, 1}};
    draw_margin_axis(&chart);
    for (size_t row = 0; row < test_count; row++) {
        draw_dot_row(&chart, batch, first_test + row, box.y + DOT_ROW_HEIGHT * (double)row);
    }
}

/* The cells' classes. They also differ in lightness, for print and for the colour-blind. */
typedef enum Shade {
    SHADE_FAILS,
    SHADE_NARROW,
    SHADE_FAIR,
    SHADE_WIDE,
    SHADE_UNKNOWN,
    SHADE_COUNT
} Shade;

static const struct {
    Colour colour;
    const char *name;
} shades[] = {
    [SHADE_FAILS] = {{0.75, 0.1, 0.12}, "fails"},
    [SHADE_NARROW] = {{1, 0.8, 0.42}, "under 10 %"},
    [SHADE_FAIR] = {{0.76, 0.88, 0.78}, "10 to 30 %"},
    [SHADE_WIDE] = {{0.91, 0.96, 0.92}, "30 % or more"},
    [SHADE_UNKNOWN] = {{0.7, 0.71, 0.74}, "not covered, or unreadable"},
};

static Shade shade_of(const BatchSample *sample, const TestResult *result)
{
    if (sample->error || result->verdict == VERDICT_NOT_COVERED) {
        return SHADE_UNKNOWN;
    }
    if (result->verdict == VERDICT_FAIL) {
        return SHADE_FAILS;
    }
    if (result->allowed.margin < 0.1) {
        return SHADE_NARROW;
    }
    return result->allowed.margin < 0.3 ? SHADE_FAIR : SHADE_WIDE;
}

static double grid_row_height(const BatchResult *batch)
{
    return fmin(GRID_ROW_HEIGHT, MOST_GRID_HEIGHT / (double)batch->samples.count);
}

double batch_grid_height(const BatchResult *batch)
{
    return TITLE_HEIGHT + GRID_HEADING_HEIGHT + GRID_KEY_HEIGHT +
           grid_row_height(batch) * (double)batch->samples.count;
}

static Figure cell_figure(double percent, bool fails)
{
    if (fabs(percent) > 999) {
        return fails ? (Figure){"<−999"} : (Figure){">999"};
    }
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%s%.*f", fails ? "−" : "",
             fabs(percent) < 0.95 ? 1 : 0, fabs(percent));
    return figure;
}

static void draw_cell(cairo_t *cr, Box cell, const BatchSample *sample, size_t test)
{
    const TestResult *result = &sample->check.tests[test];
    Shade shade = shade_of(sample, result);
    bool has_figure = cell.height > GRID_TEXT_SIZE;
    canvas_fill(cr, (Box){cell.x, cell.y, cell.width - 1, cell.height - has_figure},
                shades[shade].colour, 1);
    if (has_figure && shade != SHADE_UNKNOWN) {
        Figure figure = cell_figure(100 * result->allowed.margin, shade == SHADE_FAILS);
        TextStyle style = {GRID_TEXT_SIZE, shade == SHADE_FAILS ? COLOUR_WHITE : INK, ALIGN_MIDDLE};
        style.size *= fmin((cell.width - 3) / canvas_text_width(cr, style, figure.text), 1);
        canvas_text(cr, cell.x + (cell.width - 1) / 2, cell.y + (cell.height - 1) / 2, style, "%s",
                    figure.text);
    }
}

static void draw_slanted(cairo_t *cr, double x, double y, const char *text)
{
    cairo_save(cr);
    cairo_translate(cr, x, y);
    cairo_rotate(cr, -0.36 * PI);
    canvas_text(cr, 0, 0, (TextStyle){GRID_TEXT_SIZE, INK, .widest = GRID_HEADING_HEIGHT + 8}, "%s",
                text);
    cairo_restore(cr);
}

static void draw_key(cairo_t *cr, double x, double y)
{
    for (Shade shade = 0; shade < SHADE_COUNT; shade++) {
        canvas_fill(cr, (Box){x, y - 6, 16, 12}, shades[shade].colour, 1);
        x += 36 +
             canvas_text(cr, x + 21, y, (TextStyle){GRID_TEXT_SIZE, INK}, "%s", shades[shade].name);
    }
}

void plot_batch_grid(cairo_t *cr, Box area, const BatchResult *batch, size_t first_test,
                     size_t test_count)
{
    const double name_width = 120;
    const double slant_room = 35; /* for the last heading */
    double left = area.x + LEFT_EDGE + name_width;
    double top = area.y + TITLE_HEIGHT + GRID_HEADING_HEIGHT;
    double width = fmin((area.x + RIGHT_EDGE - slant_room - left) / (double)test_count, 60);
    double height = grid_row_height(batch);
    size_t rows_per_name = (size_t)ceil((GRID_TEXT_SIZE + 1) / height);
    draw_title(cr, area, "Each sample's margins, in %",
               rows_per_name > 1 ? "A row for each sample, in the order of the list below. Only "
                                   "some are named."
                                 : "");
    for (size_t column = 0; column < test_count; column++) {
        draw_slanted(cr, left + width * ((double)column + 0.45), top - 5,
                     batch->scope->rules->tests[first_test + column].name);
    }
    for (size_t row = 0; row < batch->samples.count; row++) {
        const BatchSample *sample = &batch->samples.items[row];
        double y = top + height * (double)row;
        if (row % rows_per_name == 0) {
            bool fails = rows_per_name == 1 && !sample->error && sample->verdict == VERDICT_FAIL;
            TextStyle style = {GRID_TEXT_SIZE, fails ? verdict_colour(VERDICT_FAIL, false) : INK,
                               ALIGN_RIGHT, fails, name_width - 6};
            canvas_text(cr, left - 6, y + height / 2, style, "%s",
                        sample_name_within(cr, style, sample).text);
        }
        for (size_t column = 0; column < test_count; column++) {
            draw_cell(cr, (Box){left + width * (double)column, y, width, height}, sample,
                      first_test + column);
        }
    }
    draw_key(cr, left, top + height * (double)batch->samples.count + GRID_KEY_HEIGHT / 2);
}

Sentence sample_name_within(cairo_t *cr, TextStyle style, const BatchSample *sample)
{
    double widest = style.widest;
    style.widest = 0;
    Sentence shown;
    const char *rest = sample->name;
    for (;;) {
        snprintf(shown.text, sizeof shown.text, "%s%s", rest > sample->name ? "…" : "", rest);
        bool is_whole = strlen(rest) + strlen("…") < sizeof shown.text;
        if (!*rest || (is_whole && canvas_text_width(cr, style, shown.text) <= widest)) {
            return shown;
        }
        do {
            rest++;
        } while ((*rest & 0xC0) == 0x80);
    }
}
