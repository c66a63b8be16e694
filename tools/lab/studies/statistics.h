/* The count, mean, spread and range of values that come one at a time. */
#ifndef LID_STATISTICS_H
#define LID_STATISTICS_H

#include <stddef.h>

/* Starts as all zeros. */
typedef struct Statistics {
    size_t count;
    double mean, least, most;  /* of no meaning while the count is 0 */
    double squared_deviations; /* their sum, about the mean */
} Statistics;

/* NaN stands for a missing reading, and is not counted. */
void statistics_add(Statistics *statistics, double value);

/* Each is NaN if there are no values. */
double statistics_mean(const Statistics *statistics);
double statistics_least(const Statistics *statistics);
double statistics_most(const Statistics *statistics);

/* The standard deviation of a sample, with n - 1. It is NaN for fewer than two values. */
double statistics_sd(const Statistics *statistics);

#endif
