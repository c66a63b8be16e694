/* Values that change along or across a road, as cubics laid end to end. */
#ifndef LID_PROFILE_H
#define LID_PROFILE_H

#include "base/list.h"

/* a + b q + c q^2 + d q^3, where q = x - start_m. */
typedef struct Cubic {
    double start_m;
    double a, b, c, d;
} Cubic;

/* Cubics in the order of their starts. Each holds until the next; before the first, it is 0. */
typedef LIST_OF(Cubic) Profile;

double cubic_value(const Cubic *cubic, double x_m);
double cubic_slope(const Cubic *cubic, double x_m);
double cubic_second_derivative(const Cubic *cubic, double x_m);

const Cubic *profile_cubic(const Profile *profile, double x_m); /* never NULL */
double profile_value(const Profile *profile, double x_m);
double profile_slope(const Profile *profile, double x_m);

/* For a list of records that are sorted by a double: how many have begun at `x`. */
size_t count_begun(const void *first_start, size_t count, size_t record_size, double x);
#define COUNT_BEGUN(list, start, x)                                                                \
    ((list).count ? count_begun(&(list).items->start, (list).count, sizeof *(list).items, x) : 0)

/* The index of the last record that has begun, or else of the first. */
static inline size_t last_or_first(size_t begun_count)
{
    return begun_count > 0 ? begun_count - 1 : 0;
}
#define INDEX_AT(list, start, x) last_or_first(COUNT_BEGUN(list, start, x))

#endif
