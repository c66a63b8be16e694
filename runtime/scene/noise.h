/* Randomness that is always the same for the same arguments. */
#ifndef LID_NOISE_H
#define LID_NOISE_H

/* From 0 to 1. */
double hash_to_unit(long number, unsigned seed);

/* From -1 to 1: smooth over a square of side 1 that has `cells` hills a side, and seamless. */
double tiling_noise(double x, double y, int cells);

#endif
