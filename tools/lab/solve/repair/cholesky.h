/* The Cholesky factor L of a symmetric, positive definite matrix L Lᵀ, built a row at a time. */
#ifndef LID_CHOLESKY_H
#define LID_CHOLESKY_H

#include "base/list.h"

/* Start one zeroed. */
typedef struct Cholesky {
    LIST_OF(double) values; /* row after row, each up to the diagonal */
    size_t size;
} Cholesky;

double dot_product(const double *a, const double *b, size_t count);
void add_multiple(double *sum, double factor, const double *values, size_t count);

/* Adds a row and a column to the matrix: `row` has size + 1 values, and ends on the diagonal.
 * `least_pivot` is a known lower bound of the smallest eigenvalue, which keeps rounding from making
 * the matrix singular. False when memory runs out. */
bool cholesky_append(Cholesky *factor, const double *row, double least_pivot);
void cholesky_remove(Cholesky *factor, size_t number); /* a row, and its column */

/* Replace x by L⁻¹ x, and by L⁻ᵀ x. */
void cholesky_forward(const Cholesky *factor, double *x);
void cholesky_backward(const Cholesky *factor, double *x);

double cholesky_form(const Cholesky *factor, const double *x); /* xᵀ L Lᵀ x */

void cholesky_free(Cholesky *factor);

#endif
