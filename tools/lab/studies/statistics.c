#include "tools/lab/studies/statistics.h"

#include <math.h>

/* Welford's method, which keeps its digits where the spread is tiny beside the mean. */
void statistics_add(Statistics *statistics, double value)
{
    if (isnan(value)) {
        return;
    }
    bool is_first = statistics->count++ == 0;
    double from_old_mean = value - statistics->mean;
    statistics->mean += from_old_mean / (double)statistics->count;
    statistics->squared_deviations += from_old_mean * (value - statistics->mean);
    statistics->least = is_first ? value : fmin(statistics->least, value);
    statistics->most = is_first ? value : fmax(statistics->most, value);
}

double statistics_mean(const Statistics *statistics)
{
    return statistics->count > 0 ? statistics->mean : NAN;
}

double statistics_least(const Statistics *statistics)
{
    return statistics->count > 0 ? statistics->least : NAN;
}

double statistics_most(const Statistics *statistics)
{
    return statistics->count > 0 ? statistics->most : NAN;
}

double statistics_sd(const Statistics *statistics)
{
    if (statistics->count < 2) {
        return NAN;
    }
    return sqrt(statistics->squared_deviations / (double)(statistics->count - 1));
}
