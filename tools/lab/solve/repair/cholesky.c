#include "tools/lab/solve/repair/cholesky.h"

#include "base/maths.h"

#include <string.h>

/* Several partial sums let the compiler vectorise the loop without changing its result. */
VECTORISED double dot_product(const double *a, const double *b, size_t count)
{
    enum {
        LANES = 8
    };
    double sums[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            sums[lane] += a[i + lane] * b[i + lane];
        }
    }
    double sum = 0;
    for (; i < count; i++) {
        sum += a[i] * b[i];
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        sum += sums[lane];
    }
    return sum;
}

VECTORISED void add_multiple(double *sum, double factor, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sum[i] += factor * values[i];
    }
}

static double *row_of(const Cholesky *factor, size_t number)
{
    return factor->values.items + number * (number + 1) / 2;
}

void cholesky_forward(const Cholesky *factor, double *x)
{
    size_t first = 0;
    while (first < factor->size && x[first] == 0) {
        first++;
    }
    for (size_t i = first; i < factor->size; i++) {
        const double *row = row_of(factor, i);
        x[i] = (x[i] - dot_product(row + first, x + first, i - first)) / row[i];
    }
}

void cholesky_backward(const Cholesky *factor, double *x)
{
    for (size_t i = factor->size; i-- > 0;) {
        const double *row = row_of(factor, i);
        x[i] /= row[i];
        add_multiple(x, -x[i], row, i);
    }
}

bool cholesky_append(Cholesky *factor, const double *row, double least_pivot)
{
    size_t size = factor->size;
    if (!LIST_RESERVE(factor->values, size + 1)) {
        return false;
    }
    double *added = memcpy(row_of(factor, size), row, size * sizeof *row);
    cholesky_forward(factor, added);
    added[size] = sqrt(fmax(row[size] - dot_product(added, added, size), least_pivot));
    factor->values.count += ++factor->size;
    return true;
}

/* Without the row, each later one has a value beyond the diagonal. Givens rotations of
 * neighbouring columns clear those (Golub and Van Loan, Matrix Computations, 6.5). */
void cholesky_remove(Cholesky *factor, size_t number)
{
    for (size_t column = number; column + 1 < factor->size; column++) {
        const double *pivot = row_of(factor, column + 1) + column;
        double length = hypot(pivot[0], pivot[1]);
        double cosine = pivot[0] / length;
        double sine = pivot[1] / length;
        for (size_t i = column + 1; i < factor->size; i++) {
            double *pair = row_of(factor, i) + column;
            double first = pair[0];
            pair[0] = cosine * first + sine * pair[1];
            pair[1] = cosine * pair[1] - sine * first;
        }
        memcpy(row_of(factor, column), row_of(factor, column + 1), (column + 1) * sizeof(double));
    }
    factor->values.count -= factor->size--;
}

void cholesky_free(Cholesky *factor)
{
    free(factor->values.items);
    *factor = (Cholesky){0};
}

double cholesky_form(const Cholesky *factor, const double *x)
{
    double sum = 0;
    for (size_t column = 0; column < factor->size; column++) {
        double part = 0;
        for (size_t i = column; i < factor->size; i++) {
            part += row_of(factor, i)[column] * x[i];
        }
        sum += square(part);
    }
    return sum;
}
