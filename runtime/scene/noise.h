/* Pseudo-random values that depend only on their arguments, so that every run is the same. */
#ifndef LID_NOISE_H
#define LID_NOISE_H

/* A hash of `number`, from 0 to 1. Each `seed` gives an independent sequence. */
double hash_to_unit(long number, unsigned seed);

/* Value noise from -1 to 1, for x and y from 0 to 1. Its lattice has `cells` cells a side, and
 * it tiles without seams. */
double tiling_noise(double x, double y, int cells);

#endif
