/* Small maths helpers. Unlike fmin and fmax, the macros vectorise. */
#ifndef LID_MATHS_H
#define LID_MATHS_H

#include <math.h>
#include <stddef.h>

#define PI 3.14159265358979323846

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Marks a hot loop to be compiled for AVX2 as well, and chosen when the program loads. Both
 * versions give the same bits, since the build forbids fused multiply-adds. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

static inline double radians(double angle_deg)
{
    return angle_deg * (PI / 180);
}

static inline double degrees(double angle_rad)
{
    return angle_rad * (180 / PI);
}

static inline double mix(double from, double to, double share)
{
    return (1 - share) * from + share * to;
}

static inline double square(double value)
{
    return value * value;
}

/* The luminance of a colour in linear sRGB. */
static inline double luminance_of(double red, double green, double blue)
{
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/* For qsort. */
static inline int compare_doubles(const void *a, const void *b)
{
    double left = *(const double *)a;
    double right = *(const double *)b;
    return (left > right) - (left < right);
}

#endif
