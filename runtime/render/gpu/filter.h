/* Convolution filters for small float images. A tap is one weighted, shifted sample. */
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
/* so that each channel's weights add up to `sum` */
Filter filter_scaled_to(Filter filter, double sum);
Filter filter_tent(double radius_px);

/* Five taps along a line, `stride_px` apart. Their weights are exp(-distance / fade_px). */
Filter filter_line(double angle_deg, double stride_px, double fade_px);

/* filter_draw replaces the contents of `to`, and filter_add adds to them. */
void filter_draw(Gl *gl, const Filter *filter, const Target *from, const Target *to);
void filter_add(Gl *gl, const Filter *filter, const Target *from, const Target *to);

#endif
