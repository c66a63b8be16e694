/* Random numbers that depend only on a key, so that a run is the same on any thread. */
#ifndef LID_RANDOM_H
#define LID_RANDOM_H

#include "base/maths.h"

#include <math.h>
#include <stdint.h>

/* The next bits of Steele, Lea and Flood's SplitMix64 (2014). */
static inline uint64_t random_next_bits(uint64_t *state)
{
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

/* The first bits of the sequence that starts at `key`. */
static inline uint64_t random_bits_of(uint64_t key)
{
    return random_next_bits(&key);
}

/* Above 0 and below 1. */
static inline double random_next_uniform(uint64_t *state)
{
    return ((double)(random_next_bits(state) >> 12) + 0.5) * 0x1p-52;
}

/* Box and Muller's standard normal number, from two uniform ones up to 1. */
static inline double normal_from_uniforms(double above_zero, double turn)
{
    return sqrt(-2 * log(above_zero)) * cos(2 * PI * turn);
}

#endif
