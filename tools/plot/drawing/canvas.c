#include "tools/plot/drawing/canvas.h"

#include "base/maths.h"
#include "formats/base/file.h"
#include "tools/plot/drawing/lettering.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define CAPITAL_HEIGHT 0.73

void canvas_colour(cairo_t *cr, Colour colour, double opacity)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, opacity);
}

void canvas_fill(cairo_t *cr, Box box, Colour colour, double opacity)
{
    canvas_colour(cr, colour, opacity);
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_fill(cr);
}

void canvas_fill_rounded(cairo_t *cr, Box box, Colour colour, double opacity)
{
    double radius = fmin(4, fmin(box.width, box.height) / 2);
    double right = box.x + box.width - radius;
    double bottom = box.y + box.height - radius;
    cairo_new_path(cr);
    cairo_arc(cr, right, box.y + radius, radius, -PI / 2, 0);
    cairo_arc(cr, right, bottom, radius, 0, PI / 2);
    cairo_arc(cr, box.x + radius, bottom, radius, PI / 2, PI);
    cairo_arc(cr, box.x + radius, box.y + radius, radius, PI, 1.5 * PI);
    canvas_colour(cr, colour, opacity);
    cairo_fill(cr);
}

void canvas_line(cairo_t *cr, double x, double y, double to_x, double to_y)
{
    cairo_move_to(cr, x, y);
    cairo_line_to(cr, to_x, to_y);
    cairo_stroke(cr);
}

void canvas_clip(cairo_t *cr, Box box)
{
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_clip(cr);
}

double canvas_text_width(cairo_t *cr, TextStyle style, const char *text)
{
    cairo_set_font_size(cr, style.size);
    char *clean = lettering_copy(text);
    double width = lettering_draw(cr, clean ? clean : "", style.bold, NULL);
    free(clean);
    return width;
}

/* Drops characters from the end, and marks the cut. The text has room for the mark. */
static void shorten(cairo_t *cr, TextStyle style, char *text)
{
    size_t size = strlen(text);
    while (size > 0 && canvas_text_width(cr, style, text) > style.widest) {
        do {
            size--;
        } while (size > 0 && (text[size] & 0xC0) == 0x80);
        memcpy(text + size, "…", sizeof "…");
    }
}

double canvas_text(cairo_t *cr, double x, double y, TextStyle style, const char *format, ...)
{
    char text[1280]; /* cleaning may make three bytes of one */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, 400, format, arguments);
    va_end(arguments);
    char *clean = lettering_copy(text);
    snprintf(text, sizeof text, "%s", clean ? clean : "");
    free(clean);
    if (style.widest > 0) {
        shorten(cr, style, text);
    }
    double width = canvas_text_width(cr, style, text);
    double left = round(x - width * (double)style.align / 2);
    double baseline = round(y + CAPITAL_HEIGHT * style.size / 2);
    if (style.halo) {
        cairo_save(cr);
        cairo_move_to(cr, left, baseline);
        lettering_draw(cr, text, style.bold, cairo_text_path);
        canvas_colour(cr, *style.halo, 0.85);
        cairo_set_dash(cr, NULL, 0, 0);
        cairo_set_line_width(cr, 0.28 * style.size);
        cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
        cairo_stroke(cr);
        cairo_restore(cr);
    }
    canvas_colour(cr, style.colour, 1);
    cairo_move_to(cr, left, baseline);
    lettering_draw(cr, text, style.bold, cairo_show_text);
    cairo_new_path(cr);
    return width;
}

size_t canvas_fitting_size(cairo_t *cr, TextStyle style, const char *text)
{
    char line[400];
    size_t size = strnlen(text, sizeof line - 1);
    while (size > 0 && (text[size] & 0xC0) == 0x80) {
        size--; /* never into a character */
    }
    snprintf(line, sizeof line, "%.*s", (int)size, text);
    for (char *space = strrchr(line, ' ');
         space && canvas_text_width(cr, style, line) > style.widest; space = strrchr(line, ' ')) {
        *space = 0;
    }
    /* A long path has no spaces, and nor has Chinese. At least one character is kept. */
    for (size = strlen(line); size > 0 && canvas_text_width(cr, style, line) > style.widest;) {
        do {
            size--;
        } while (size > 0 && (line[size] & 0xC0) == 0x80);
        line[size] = size > 0 ? '\0' : line[0];
    }
    return strlen(line);
}

double decades_share(Decades range, double value)
{
    return value > 0 ? log(value / range.lowest) / log(range.highest / range.lowest) : -1;
}

uint32_t canvas_pixel(Colour colour)
{
    return 0xFF000000U | (uint32_t)lround(255 * colour.red) << 16 |
           (uint32_t)lround(255 * colour.green) << 8 | (uint32_t)lround(255 * colour.blue);
}

void canvas_colour_ramp(cairo_t *cr, Box bar)
{
    enum {
        STOPS = 32
    };
    cairo_pattern_t *ramp = cairo_pattern_create_linear(0, bar.y + bar.height, 0, bar.y);
    for (int i = 0; i <= STOPS; i++) {
        Colour colour = colour_scale((double)i / STOPS);
        cairo_pattern_add_color_stop_rgb(ramp, (double)i / STOPS, colour.red, colour.green,
                                         colour.blue);
    }
    cairo_set_source(cr, ramp);
    cairo_rectangle(cr, bar.x, bar.y, bar.width, bar.height);
    cairo_fill(cr);
    cairo_pattern_destroy(ramp);
}

void canvas_colour_bar(cairo_t *cr, Box bar, Decades range, const char *unit, TextStyle style)
{
    canvas_colour_ramp(cr, bar);
    canvas_bar_labels(cr, bar, range, unit, style);
}

void canvas_bar_labels(cairo_t *cr, Box bar, Decades range, const char *unit, TextStyle style)
{
    double right = bar.x + bar.width;
    cairo_set_line_width(cr, 1);
    for (int power = (int)floor(log10(range.lowest)); pow(10, power) <= 1.001 * range.highest;
         power++) {
        for (int digit = 1; digit < 10; digit++) {
            double value = digit * pow(10, power);
            double share = decades_share(range, value);
            double y = floor(bar.y + (bar.height - 1) * (1 - share)) + 0.5;
            if (share < -0.001 || share > 1.001) {
                continue;
            }
            canvas_colour(cr, style.colour, digit == 1 ? 1 : 0.5);
            canvas_line(cr, right, y, right + (digit == 1 ? 5 : 3), y);
            if (digit == 1) {
                canvas_text(cr, right + 8, y, style, "%s", figure_of(value).text);
            }
        }
    }
    style.bold = true;
    canvas_text(cr, bar.x, bar.y - 1.4 * style.size, style, "%s", unit);
}

cairo_status_t canvas_append(void *buffer, const unsigned char *bytes, unsigned int size)
{
    buffer_add(buffer, bytes, size);
    return ((Buffer *)buffer)->failed ? CAIRO_STATUS_NO_MEMORY : CAIRO_STATUS_SUCCESS;
}

bool canvas_check(cairo_status_t status, const char *path, lid_error *error)
{
    return status == CAIRO_STATUS_SUCCESS ||
           lid_fail_as(LID_ERROR_IO, error, path, 0, "cannot draw: %s",
                       cairo_status_to_string(status));
}

bool canvas_save_png(cairo_surface_t *surface, const char *path, lid_error *error)
{
    Buffer bytes = {0};
    bool ok = canvas_check(cairo_surface_write_to_png_stream(surface, canvas_append, &bytes), path,
                           error) &&
              file_write_buffer(path, &bytes, error);
    buffer_free(&bytes);
    return ok;
}
