/* Makes an imager's two lens tables. Fill in the angles with the first functions, and then call
 * lens_finish. */
#ifndef LID_LENS_H
#define LID_LENS_H

#include "photometry/imager/imager.h"

/* Where the middle of one pixel was seen. */
typedef struct LensDot {
    lid_pixel pixel;
    Angles at;
    size_t line; /* in its file */
} LensDot;

void lens_span_field(Imager *imager, Window field);

typedef struct LensFit {
    bool spans_frame; /* the dots do not lie on one line */
    size_t worst_dot;
    double worst_miss_deg;
} LensFit;

/* Corrects the lens by the polynomial that brings it closest to the measured dots, in least
 * squares. The polynomial has every term up to the fifth degree that the dots can tell apart from
 * the lower ones. */
bool lens_fit_dots(Imager *imager, const LensDot *dots, size_t count, LensFit *fit,
                   lid_error *error);

/* Moves every pixel's direction, by a turn or a mirror. */
void lens_turn(Imager *imager, Orientation turn);

/* Renumbers the columns from the driver's left and the rows from the top. Returns true if that
 * changed anything. */
bool lens_number_as_seen(Imager *imager);

/* Fails, with no file or line, unless the lens is of a kind that liblid can use. */
bool lens_finish(Imager *imager, lid_error *error);

/* The field of view, between the middles of the frame's four edges. */
Window lens_field(const lid_imager *optics);

#endif
