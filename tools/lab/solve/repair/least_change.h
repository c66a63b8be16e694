/* The least change of some levels, each from 0 to 1, that meets linear demands. */
#ifndef LID_LEAST_CHANGE_H
#define LID_LEAST_CHANGE_H

#include "tools/lab/solve/repair/cholesky.h"

/* slopes · change >= least */
typedef struct Demand {
    double *slopes; /* one for each level */
    double least;
    /* A miss costs miss² / softness, so demands that conflict still have an answer. An infinite
     * softness switches the demand off. */
    double softness;
    double *whitened; /* the solver's; it keeps them from one call to the next */
} Demand;

typedef struct LeastChange {
    const Cholesky *distance; /* of Q, where a change costs changeᵀ Q change */
    const double *start;      /* the levels before the change */
    Demand *bounds;           /* the solver's; start them as NULL */
    double work;              /* the multiplications so far, roughly */
} LeastChange;

/* Writes `change`. False when memory runs out. */
bool least_change_solve(LeastChange *problem, Demand *demands, size_t demand_count, double *change);
void least_change_free(LeastChange *problem);

/* Positive if the demand is not met. */
double demand_miss(const Demand *demand, const double *change, size_t level_count);
void demand_free(Demand *demand);

#endif
