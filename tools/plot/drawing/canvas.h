/* Text, lines and colour bars with cairo, for the plots and the viewer's panels alike. */
#ifndef LID_CANVAS_H
#define LID_CANVAS_H

#include "base/list.h"
#include "formats/base/buffer.h"
#include "formats/base/number.h"
#include "photometry/colour_scale.h"

#include <cairo.h>

typedef struct Box {
    double x, y, width, height; /* from the top left */
} Box;

typedef LIST_OF(Box) Boxes;

static inline bool boxes_meet(const Boxes *boxes, Box box)
{
    for (size_t i = 0; i < boxes->count; i++) {
        const Box *other = &boxes->items[i];
        if (box.x < other->x + other->width && other->x < box.x + box.width &&
            box.y < other->y + other->height && other->y < box.y + box.height) {
            return true;
        }
    }
    return false;
}

typedef enum Align {
    ALIGN_LEFT,
    ALIGN_MIDDLE,
    ALIGN_RIGHT
} Align;

typedef struct TextStyle {
    double size;
    Colour colour;
    Align align;
    bool bold;
    double widest;      /* longer text is cut short; 0 for no limit */
    const Colour *halo; /* an outline that keeps it readable on a picture, or NULL */
} TextStyle;

/* A logarithmic range of values. */
typedef struct Decades {
    double lowest, highest;
} Decades;

#define COLOUR_WHITE ((Colour){1, 1, 1})
#define COLOUR_BLACK ((Colour){0, 0, 0})

static inline bool box_holds(Box box, double x, double y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

static inline bool box_holds_box(Box box, Box inner)
{
    return box_holds(box, inner.x, inner.y) &&
           box_holds(box, inner.x + inner.width, inner.y + inner.height);
}

void canvas_colour(cairo_t *cr, Colour colour, double opacity);
void canvas_fill(cairo_t *cr, Box box, Colour colour, double opacity);
void canvas_fill_rounded(cairo_t *cr, Box box, Colour colour, double opacity);
void canvas_line(cairo_t *cr, double x, double y, double to_x, double to_y);
void canvas_clip(cairo_t *cr, Box box);

/* `y` is the middle of a capital letter. Gives the text's width. */
double canvas_text(cairo_t *cr, double x, double y, TextStyle style, const char *format, ...)
    LID_PRINTF(5);
double canvas_text_width(cairo_t *cr, TextStyle style, const char *text);

/* The bytes of the text that fit in style.widest, up to a space if there is one. It is 0 only for
 * a text that is empty or starts with a space. */
size_t canvas_fitting_size(cairo_t *cr, TextStyle style, const char *text);

double decades_share(Decades range, double value);
uint32_t canvas_pixel(Colour colour); /* as in an opaque image surface */

/* A colour bar's colours alone, with the lowest at the bottom. */
void canvas_colour_ramp(cairo_t *cr, Box bar);

/* Upright, with its labels on the right and its unit above. */
void canvas_colour_bar(cairo_t *cr, Box bar, Decades range, const char *unit, TextStyle style);
void canvas_bar_labels(cairo_t *cr, Box bar, Decades range, const char *unit, TextStyle style);

/* A cairo_write_func_t that appends to a Buffer. */
cairo_status_t canvas_append(void *buffer, const unsigned char *bytes, unsigned int size);
bool canvas_check(cairo_status_t status, const char *path, lid_error *error);
bool canvas_save_png(cairo_surface_t *surface, const char *path, lid_error *error);

#endif
