/* Immediate-mode widgets: one call draws a control and handles its input. They are laid out in a
 * column, from the top down. */
#ifndef LID_WIDGETS_H
#define LID_WIDGETS_H

#include "tools/plot/drawing/canvas.h"

#define PANEL_COLOUR ((Colour){0.105, 0.115, 0.135})
#define CONTROL_COLOUR ((Colour){0.2, 0.215, 0.25})
#define ACCENT_COLOUR ((Colour){0.98, 0.72, 0.25})
#define WARNING_COLOUR ((Colour){1, 0.42, 0.38})
#define FACT_HEIGHT 13.0
#define FACT_PITCH 17.0
#define BODY_TEXT ((TextStyle){12, {0.9, 0.91, 0.93}})
#define FAINT_TEXT ((TextStyle){12, {0.6, 0.63, 0.68}})

/* The mouse: in pixels as it arrives, and in points for the widgets. `pressed`, `released` and
 * `wheel` hold for one event. */
typedef struct Pointer {
    double x, y;
    double press_x, press_y;
    int held; /* SDL's number of the button that is down, or 0 */
    bool pressed;
    int released;
    int wheel;
} Pointer;

typedef struct Widgets {
    cairo_t *cr;
    const Pointer *pointer;
    double x, y, width; /* where the next row goes */
} Widgets;

typedef struct Slider {
    const char *label, *unit;
    double low, high, step;
} Slider;

/* Draws a label in the next row, and returns the rest of that row. */
Box widgets_row(Widgets *widgets, const char *label, double height);

/* Each returns true if the user has just operated it. */
bool widgets_button(Widgets *widgets, Box box, const char *text, bool is_on);
bool widgets_heading(Widgets *widgets, const char *title, bool *is_closed); /* true while open */
bool widgets_choice(Widgets *widgets, const char *label, const char *names, int *choice);
bool widgets_slider(Widgets *widgets, Slider slider, double *value);

/* One of `count` equal columns of a row. */
Box box_column(Box row, int index, int count);
bool widgets_toggle(Widgets *widgets, Box box, const char *text, bool *is_on);
void widgets_fact(Widgets *widgets, const char *label, const char *format, ...) LID_PRINTF(3);

#endif
