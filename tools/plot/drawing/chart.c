#include "tools/plot/drawing/chart.h"

#include "base/list.h"
#include "base/maths.h"
#include "formats/base/file.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#define PIXELS_PER_POINT 2.0
#define COLOUR_BAR_ROOM 80.0
#define SAMPLES_PER_POINT 1.5

bool page_check_ending(const char *path, lid_error *error)
{
    return span_is_one_of(path_ending(path), "png svg pdf") ||
           lid_fail(error, path, 0, "a picture's name must end in .png, .svg or .pdf");
}

/* A PDF has no hinting, and cairo remembers that for the font. So that a PNG does not depend on
 * what the program drew before, it has none either. */
static void turn_hinting_off(cairo_t *cr)
{
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);
}

bool page_begin(Page *page, const char *path, double width, double height, lid_error *error)
{
    *page = (Page){.path = path};
    if (!page_check_ending(path, error)) {
        return false;
    }
    Span ending = path_ending(path);
    if (span_is(ending, "pdf")) {
        page->surface =
            cairo_pdf_surface_create_for_stream(canvas_append, &page->bytes, width, height);
    } else if (span_is(ending, "svg")) {
        page->surface =
            cairo_svg_surface_create_for_stream(canvas_append, &page->bytes, width, height);
    } else {
        page->surface = cairo_image_surface_create(
            CAIRO_FORMAT_RGB24, (int)(PIXELS_PER_POINT * width), (int)(PIXELS_PER_POINT * height));
        cairo_surface_set_device_scale(page->surface, PIXELS_PER_POINT, PIXELS_PER_POINT);
    }
    page->cr = cairo_create(page->surface);
    turn_hinting_off(page->cr);
    canvas_fill(page->cr, (Box){0, 0, width, height}, COLOUR_WHITE, 1);
    return true;
}

bool page_finish(Page *page, bool ok, lid_error *error)
{
    if (!page->cr) {
        return false;
    }
    ok = ok && canvas_check(cairo_status(page->cr), page->path, error);
    cairo_destroy(page->cr);
    if (cairo_surface_get_type(page->surface) == CAIRO_SURFACE_TYPE_IMAGE) {
        ok = ok && canvas_save_png(page->surface, page->path, error);
    } else {
        cairo_surface_finish(page->surface);
        ok = ok && canvas_check(cairo_surface_status(page->surface), page->path, error) &&
             file_write_buffer(page->path, &page->bytes, error);
    }
    cairo_surface_destroy(page->surface);
    buffer_free(&page->bytes);
    return ok;
}

Box chart_begin(cairo_t *cr, Box area, const char *title, const char *subtitle)
{
    area.width -= COLOUR_BAR_ROOM;
    return chart_begin_wide(cr, area, title, subtitle);
}

Box chart_begin_wide(cairo_t *cr, Box area, const char *title, const char *subtitle)
{
    Box box = {area.x + 70, area.y + 62, area.width - 70 - 20, area.height - 62 - 50};
    canvas_text(cr, box.x, area.y + 24, (TextStyle){15, INK, .bold = true, .widest = box.width},
                "%s", title);
    canvas_text(cr, box.x, area.y + 44, (TextStyle){TEXT_SIZE, FAINT_INK, .widest = box.width},
                "%s", subtitle);
    return box;
}

double chart_x(const Chart *chart, double x)
{
    return chart->box.x + chart->box.width * (x - chart->x.from) / (chart->x.to - chart->x.from);
}

double chart_y(const Chart *chart, double y)
{
    double share = chart->y_is_logarithmic ? decades_share((Decades){chart->y.from, chart->y.to}, y)
                                           : (y - chart->y.from) / (chart->y.to - chart->y.from);
    return chart->box.y + chart->box.height * (1 - share);
}

double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    double digit = least / power;
    if (digit > 5) {
        return 10 * power;
    }
    return power * (digit > 2 ? 5 : ceil(digit - 1e-9));
}

static void draw_tick(const Chart *chart, double value, bool is_x, Colour grid)
{
    cairo_t *cr = chart->cr;
    Box box = chart->box;
    double x = is_x ? chart_x(chart, value) : box.x;
    double y = is_x ? box.y + box.height : chart_y(chart, value);
    cairo_set_line_width(cr, 0.5);
    canvas_colour(cr, grid, value == 0 ? 0.55 : 0.2);
    canvas_line(cr, x, y, is_x ? x : x + box.width, is_x ? box.y : y);
    canvas_colour(cr, INK, 1);
    canvas_line(cr, x, y, is_x ? x : x - 4, is_x ? y + 4 : y);
    canvas_text(cr, is_x ? x : x - 7, is_x ? y + 13 : y,
                (TextStyle){TEXT_SIZE, INK, is_x ? ALIGN_MIDDLE : ALIGN_RIGHT}, "%s",
                figure_of(value).text);
}

static void draw_ticks(const Chart *chart, bool is_x, Colour grid)
{
    Range range = is_x ? chart->x : chart->y;
    bool logarithmic = !is_x && chart->y_is_logarithmic;
    double from = logarithmic ? log10(range.from) : range.from;
    double to = logarithmic ? log10(range.to) : range.to;
    double room = is_x ? chart->box.width / 38 : chart->box.height / 24;
    if (logarithmic && to - from < 1) {
        /* There may be no power of ten to mark. */
        logarithmic = false;
        from = range.from;
        to = range.to;
    }
    double step = logarithmic ? 1 : round_step((to - from) / fmin(room, 20));
    for (long i = lround(ceil(from / step - 1e-6)); (double)i <= to / step + 1e-6; i++) {
        draw_tick(chart, logarithmic ? pow(10, (double)i) : (double)i * step, is_x, grid);
    }
}

void chart_axes(const Chart *chart, const char *x_label, const char *y_label, Colour grid)
{
    cairo_t *cr = chart->cr;
    Box box = chart->box;
    draw_ticks(chart, true, grid);
    draw_ticks(chart, false, grid);
    canvas_colour(cr, INK, 1);
    cairo_set_line_width(cr, 0.75);
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_stroke(cr);
    TextStyle style = {TEXT_SIZE, INK, ALIGN_MIDDLE};
    canvas_text(cr, box.x + box.width / 2, box.y + box.height + 33, style, "%s", x_label);
    cairo_save(cr);
    bool has_wide_figures = chart->y_is_logarithmic || chart->y.to >= 1000;
    cairo_translate(cr, box.x - (has_wide_figures ? 60 : 42), box.y + box.height / 2);
    cairo_rotate(cr, -PI / 2);
    canvas_text(cr, 0, 0, style, "%s", y_label);
    cairo_restore(cr);
}

Box chart_bar_box(const Chart *chart)
{
    return (Box){chart->box.x + chart->box.width + 16, chart->box.y, 14, chart->box.height};
}

Field chart_sample(const Chart *chart, FieldValue value, const void *context)
{
    Field field = {NULL, (int)(SAMPLES_PER_POINT * chart->box.width),
                   (int)(SAMPLES_PER_POINT * chart->box.height), chart->keep_clear,
                   chart->keeps_small_loops};
    field.values = calloc((size_t)field.width * (size_t)field.height, sizeof(float));
    for (int i = 0; field.values && i < field.width * field.height; i++) {
        int row = i / field.width;
        field.values[i] = (float)value(
            context, mix(chart->x.from, chart->x.to, (i % field.width + 0.5) / field.width),
            mix(chart->y.from, chart->y.to, (row + 0.5) / field.height));
    }
    return field;
}

void chart_paint(const Chart *chart, Field field, FieldColour colour, const void *context)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, field.width, field.height);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(image);
    for (int i = 0; pixels && i < field.width * field.height; i++) {
        int flipped = (field.height - 1 - i / field.width) * field.width + i % field.width;
        /* Grey is what was not measured. */
        pixels[flipped] = canvas_pixel(isnan(field.values[i]) ? (Colour){0.82, 0.82, 0.82}
                                                              : colour(context, field.values[i]));
    }
    cairo_surface_mark_dirty(image);
    cairo_t *cr = chart->cr;
    cairo_save(cr);
    canvas_clip(cr, chart->box);
    cairo_translate(cr, chart->box.x, chart->box.y);
    cairo_scale(cr, chart->box.width / field.width, chart->box.height / field.height);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

static Colour logarithmic_colour(const void *range, double value)
{
    return colour_scale(decades_share(*(const Decades *)range, value));
}

static double linear_share(Decades range, double value)
{
    return (value - range.lowest) / (range.highest - range.lowest);
}

static Colour linear_colour(const void *range, double value)
{
    return colour_scale(linear_share(*(const Decades *)range, value));
}

/* Round values strictly inside the range, about ten of them. */
static size_t even_levels(Decades range, double *levels, size_t most)
{
    double step = round_step((range.highest - range.lowest) / 12);
    double first = floor(range.lowest / step + 1e-6) + 1;
    size_t count = 0;
    for (; count < most && first + (double)count < range.highest / step - 1e-6; count++) {
        levels[count] = (first + (double)count) * step;
    }
    return count;
}

static double bar_y(const Chart *chart, Decades range, double value)
{
    double share =
        chart->has_linear_colours ? linear_share(range, value) : decades_share(range, value);
    return chart->box.y + chart->box.height * (1 - share);
}

/* For a linear scale, or a logarithmic one too short to be labelled by its powers of ten. */
static void draw_evenly_labelled_bar(const Chart *chart, Decades range, const char *unit)
{
    Box bar = chart_bar_box(chart);
    double right = bar.x + bar.width;
    double step = round_step((range.highest - range.lowest) / 12);
    canvas_colour_ramp(chart->cr, bar);
    cairo_set_line_width(chart->cr, 1);
    for (long i = lround(ceil(range.lowest / step - 1e-6));
         (double)i <= range.highest / step + 1e-6; i++) {
        double y = bar_y(chart, range, (double)i * step);
        canvas_text(chart->cr, right + 8, y, (TextStyle){TEXT_SIZE, INK}, "%s",
                    figure_of((double)i * step).text);
        canvas_line(chart->cr, right, y, right + 5, y);
    }
    canvas_text(chart->cr, bar.x, bar.y - 1.4 * TEXT_SIZE,
                (TextStyle){TEXT_SIZE, INK, .bold = true}, "%s", unit);
}

static void draw_bar(const Chart *chart, Decades range, const char *unit)
{
    if (chart->has_linear_colours || range.highest < 10 * range.lowest) {
        draw_evenly_labelled_bar(chart, range, unit);
    } else {
        canvas_colour_bar(chart->cr, chart_bar_box(chart), range, unit,
                          (TextStyle){TEXT_SIZE, INK});
    }
}

bool chart_map(const Chart *chart, FieldValue value, const void *context, Decades range,
               const char *unit, const double *levels, size_t level_count)
{
    Field field = chart_sample(chart, value, context);
    if (!field.values) {
        return false;
    }
    bool is_linear = chart->has_linear_colours;
    double own_levels[16];
    if (!levels) {
        level_count =
            (is_linear ? even_levels : contour_levels)(range, own_levels, COUNT_OF(own_levels));
        levels = own_levels;
    }
    chart_paint(chart, field, is_linear ? linear_colour : logarithmic_colour, &range);
    bool ok = contours_draw(chart->cr, field, chart->box, levels, level_count, TEXT_SIZE - 1);
    draw_bar(chart, range, unit);
    free(field.values);
    return ok;
}
