/* Linear filters on small float pictures. */
#ifndef LID_FILTER_H
#define LID_FILTER_H

#include "render/gpu/gl.h"

enum {
    MAX_TAPS = 16
};

typedef struct Filter {
    int tap_count;
    float shifts_px[MAX_TAPS][2]; /* in the pixels of the picture that is read */
    vec3s weights[MAX_TAPS];
} Filter;

void filter_add_tap(Filter *filter, double right_px, double up_px, vec3s weight);
Filter filter_scaled_to(Filter filter, double sum); /* in each colour */
Filter filter_tent(double radius_px);

/* Five taps along a line, `stride_px` apart, that fall by e over `fade_px`. */
Filter filter_line(double angle_deg, double stride_px, double fade_px);

void filter_draw(Gl *gl, const Filter *filter, const Target *from, const Target *to);
void filter_add(Gl *gl, const Filter *filter, const Target *from, const Target *to);

#endif
