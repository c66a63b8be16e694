#include "world/roads/profile.h"

double cubic_value(const Cubic *cubic, double x_m)
{
    double q = x_m - cubic->start_m;
    return cubic->a + q * (cubic->b + q * (cubic->c + q * cubic->d));
}

double cubic_slope(const Cubic *cubic, double x_m)
{
    double q = x_m - cubic->start_m;
    return cubic->b + q * (2 * cubic->c + q * 3 * cubic->d);
}

double cubic_second_derivative(const Cubic *cubic, double x_m)
{
    return 2 * cubic->c + 6 * cubic->d * (x_m - cubic->start_m);
}

size_t count_begun(const void *first_start, size_t count, size_t record_size, double x)
{
    size_t low = 0;
    size_t high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        const void *start = (const char *)first_start + middle * record_size;
        if (*(const double *)start <= x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const Cubic *profile_cubic(const Profile *profile, double x_m)
{
    static const Cubic zero = {0};
    size_t begun = COUNT_BEGUN(*profile, start_m, x_m);
    return begun > 0 ? &profile->items[begun - 1] : &zero;
}

double profile_value(const Profile *profile, double x_m)
{
    return cubic_value(profile_cubic(profile, x_m), x_m);
}

double profile_slope(const Profile *profile, double x_m)
{
    return cubic_slope(profile_cubic(profile, x_m), x_m);
}
