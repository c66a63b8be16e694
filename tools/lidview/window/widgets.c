#include "tools/lidview/window/widgets.h"

#include "base/maths.h"
#include "formats/base/choice.h"

#include <SDL.h>
#include <stdarg.h>

#define LABEL_WIDTH 66.0
#define ROW_HEIGHT 22.0
#define GAP 4.0
#define BUTTON_GAP 2.0
#define SMALLEST_TEXT 10.0 /* a button's text shrinks to this before it is cut short */

static bool is_clicked(const Widgets *widgets, Box box)
{
    const Pointer *pointer = widgets->pointer;
    return pointer->pressed && pointer->held == SDL_BUTTON_LEFT &&
           box_holds(box, pointer->x, pointer->y);
}

Box widgets_row(Widgets *widgets, const char *label, double height)
{
    double indent = label ? LABEL_WIDTH : 0;
    Box row = {widgets->x + indent, widgets->y, widgets->width - indent,
               height > 0 ? height : ROW_HEIGHT};
    if (label) {
        canvas_text(widgets->cr, widgets->x, row.y + row.height / 2, FAINT_TEXT, "%s", label);
    }
    widgets->y += row.height + GAP;
    return row;
}

Box box_column(Box row, int index, int count)
{
    double left = round(row.x + (row.width + BUTTON_GAP) * index / count);
    return (Box){left, row.y,
                 round(row.x + (row.width + BUTTON_GAP) * (index + 1) / count) - BUTTON_GAP - left,
                 row.height};
}

bool widgets_button(Widgets *widgets, Box box, const char *text, bool is_on)
{
    canvas_fill_rounded(widgets->cr, box, is_on ? ACCENT_COLOUR : CONTROL_COLOUR, 1);
    if (box_holds(box, widgets->pointer->x, widgets->pointer->y)) {
        canvas_fill_rounded(widgets->cr, box, COLOUR_WHITE, 0.12);
    }
    TextStyle style = {12, is_on ? COLOUR_BLACK : BODY_TEXT.colour, ALIGN_MIDDLE,
                       .widest = box.width - 4};
    while (style.size > SMALLEST_TEXT &&
           canvas_text_width(widgets->cr, style, text) > style.widest) {
        style.size--;
    }
    canvas_text(widgets->cr, box.x + box.width / 2, box.y + box.height / 2, style, "%s", text);
    return is_clicked(widgets, box);
}

bool widgets_toggle(Widgets *widgets, Box box, const char *text, bool *is_on)
{
    bool clicked = widgets_button(widgets, box, text, *is_on);
    *is_on ^= clicked;
    return clicked;
}

bool widgets_heading(Widgets *widgets, const char *title, bool *is_closed)
{
    canvas_fill(widgets->cr, (Box){widgets->x, widgets->y + 2, widgets->width, 1}, CONTROL_COLOUR,
                1);
    widgets->y += GAP;
    Box row = widgets_row(widgets, NULL, ROW_HEIGHT - 2);
    *is_closed ^= is_clicked(widgets, row);
    TextStyle style = BODY_TEXT;
    style.bold = true;
    canvas_text(widgets->cr, row.x, row.y + row.height / 2, style, "%s", title);
    canvas_text(widgets->cr, row.x + row.width - 10, row.y + row.height / 2, FAINT_TEXT, "%s",
                *is_closed ? "▸" : "▾");
    return !*is_closed;
}

typedef struct ChoiceText {
    char text[64];
} ChoiceText;

static ChoiceText choice_text(const char *names, int index)
{
    ChoiceText name;
    snprintf(name.text, sizeof name.text, "%.*s", SPAN_QUOTE(choice_name(names, index)));
    return name;
}

static double choice_width(const Widgets *widgets, const char *names, int index)
{
    return canvas_text_width(widgets->cr, BODY_TEXT, choice_text(names, index).text);
}

/* Each button has the width of its text, and an equal share of what is left. */
bool widgets_choice(Widgets *widgets, const char *label, const char *names, int *choice)
{
    Box row = widgets_row(widgets, label, 0);
    double spare = row.width + BUTTON_GAP;
    int count = 0;
    for (; choice_name(names, count).size > 0; count++) {
        spare -= choice_width(widgets, names, count);
    }
    bool clicked = false;
    double left = row.x;
    for (int i = 0; i < count; i++) {
        double right = left + choice_width(widgets, names, i) + spare / count;
        Box box = {round(left), row.y, round(right) - round(left) - BUTTON_GAP, row.height};
        if (widgets_button(widgets, box, choice_text(names, i).text, i == *choice)) {
            *choice = i;
            clicked = true;
        }
        left = right;
    }
    return clicked;
}

/* Each end of a slider is a button for one step, because the track has too few pixels for every
 * value. */
bool widgets_slider(Widgets *widgets, Slider slider, double *value)
{
    const double end_width = 16;
    const Pointer *pointer = widgets->pointer;
    Box row = widgets_row(widgets, slider.label, 0);
    Box track = {row.x + end_width + 2, row.y, row.width - 2 * end_width - 4, row.height};
    double wanted = *value;
    if (pointer->held == SDL_BUTTON_LEFT && box_holds(track, pointer->press_x, pointer->press_y)) {
        wanted = mix(slider.low, slider.high, (pointer->x - track.x) / track.width);
    }
    wanted -= slider.step *
              widgets_button(widgets, (Box){row.x, row.y, end_width, row.height}, "‹", false);
    wanted +=
        slider.step *
        widgets_button(widgets, (Box){row.x + row.width - end_width, row.y, end_width, row.height},
                       "›", false);
    bool changed = wanted != *value;
    if (changed) {
        *value = CLAMP(round(wanted / slider.step) * slider.step, slider.low, slider.high) + 0.0;
    }
    double share = CLAMP((*value - slider.low) / (slider.high - slider.low), 0, 1);
    canvas_fill_rounded(widgets->cr, track, CONTROL_COLOUR, 1);
    canvas_fill_rounded(widgets->cr, (Box){track.x, track.y, share * track.width, track.height},
                        ACCENT_COLOUR, 0.3);
    TextStyle style = BODY_TEXT;
    style.align = ALIGN_MIDDLE;
    canvas_text(widgets->cr, track.x + track.width / 2, track.y + track.height / 2, style, "%s%s",
                figure_of(*value).text, slider.unit);
    return changed;
}

void widgets_fact(Widgets *widgets, const char *label, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    Box row = widgets_row(widgets, label, FACT_HEIGHT);
    TextStyle style = BODY_TEXT;
    style.widest = row.width;
    canvas_text(widgets->cr, row.x, row.y + row.height / 2, style, "%s", text);
}
