/* From the numbers that a control unit sends to the share of full flux that a source gives. */
#ifndef LID_DIMMING_H
#define LID_DIMMING_H

#include <stddef.h>

typedef struct Dimming {
    double exponent; /* flux = command ^ exponent */
    int bits;        /* of a command; 0 for no steps */
} Dimming;

/* Each works in place. */
void dimming_to_flux(Dimming dimming, float *weights, size_t count);

/* To the highest commands that give no more than these shares. */
void dimming_to_commands(Dimming dimming, float *weights, size_t count);

#endif
