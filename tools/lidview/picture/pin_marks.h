/* The pins as the user gets them: marks on the picture, and lines of JSON. */
#ifndef LID_PIN_MARKS_H
#define LID_PIN_MARKS_H

#include "tools/lidview/viewer/viewer.h"
#include "tools/plot/drawing/canvas.h"

typedef struct PinLabel {
    char text[128];
    Box plate;
    bool has_mark;  /* the pin is in the frame */
    bool is_listed; /* the plate stands in a list in the corner, and not beside the mark */
    double x, y;    /* of the mark */
} PinLabel;

typedef struct PinMarks {
    PinLabel labels[MOST_PINS];
    size_t count;
} PinMarks;

/* Finds each label a place within `room` that is not taken, and adds that to `taken`. In points. */
void pin_marks_place(PinMarks *marks, cairo_t *cr, const Viewer *half, Box room, Boxes *taken);
void pin_marks_draw(const PinMarks *marks, cairo_t *cr, const Viewer *half);

/* Reads the pins of both halves, and prints a line for each. */
void pins_print(Viewer *viewer);

#endif
