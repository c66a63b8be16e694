/* The dimming curve: converts between a control unit's commands and a source's share of full
 * flux. */
#ifndef LID_DIMMING_H
#define LID_DIMMING_H

#include <stddef.h>

typedef struct FluxPoint {
    float current, flux; /* in any units */
} FluxPoint;

typedef struct Dimming {
    double exponent; /* flux = command ^ exponent, unless there is a curve */
    int bits;        /* the resolution of a command; 0 for continuous */
    /* A measured curve, or NULL. It rises from (0, 0), and is straight between its points. A
     * command is a share of its source's full current. */
    FluxPoint *curve;
    size_t point_count;
    float *full_currents;
} Dimming;

/* Each works in place. */
void lid_dimming_to_flux(Dimming dimming, float *weights, size_t count);

/* Rounds down: gives the highest commands whose flux does not exceed these shares. */
void lid_dimming_to_commands(Dimming dimming, float *weights, size_t count);

#endif
