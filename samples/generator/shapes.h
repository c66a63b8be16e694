/* The shapes of light that the synthetic lamps share. Each gives a share of its peak. */
#ifndef LID_GENERATOR_SHAPES_H
#define LID_GENERATOR_SHAPES_H

#include <math.h>

/* Where the low beam falls to half. Its logarithm is steepest a little higher, at -0.57 degrees. */
#define CUT_OFF_DEG (-0.93)
#define EDGE_BLUR_DEG 0.28

typedef struct Emitter {
    double (*shape)(const struct Emitter *emitter, double h_deg, double v_deg);
    double peak_cd;
    double h_deg, v_deg; /* its middle */
    double width_deg, height_deg;
    double low_weight, high_weight;
    double stray_cd; /* of a production sample */
} Emitter;

static inline double bell(double offset, double width)
{
    double exponent = offset * offset / (width * width);
    return exponent < 30 ? exp(-exponent) : 0;
}

static inline double soft_step(double offset_deg, double blur_deg)
{
    return 0.5 * erfc(-offset_deg / blur_deg);
}

static inline double soft_box(double offset_deg, double size_deg, double blur_deg)
{
    if (fabs(offset_deg) > size_deg / 2 + 5 * blur_deg) {
        return 0;
    }
    return soft_step(offset_deg + size_deg / 2, blur_deg) -
           soft_step(offset_deg - size_deg / 2, blur_deg);
}

double segment(const Emitter *emitter, double h_deg, double v_deg);
double spread(const Emitter *emitter, double h_deg, double v_deg);
double shoulder(const Emitter *emitter, double h_deg, double v_deg);
double glow(const Emitter *emitter, double h_deg, double v_deg);

/* A whole low beam from one projector. Unlike the others, it is in cd. */
double low_beam(const Emitter *emitter, double h_deg, double v_deg);

#endif
