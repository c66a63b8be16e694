/* The dimming curve: converts between a control unit's commands and a source's share of full
 * flux. */
#ifndef LID_DIMMING_H
#define LID_DIMMING_H

#include <stddef.h>

typedef struct Dimming {
    double exponent; /* flux = command ^ exponent */
    int bits;        /* the resolution of a command; 0 for continuous */
} Dimming;

/* Each works in place. */
void lid_dimming_to_flux(Dimming dimming, float *weights, size_t count);

/* Rounds down: gives the highest commands whose flux does not exceed these shares. */
void lid_dimming_to_commands(Dimming dimming, float *weights, size_t count);

#endif
