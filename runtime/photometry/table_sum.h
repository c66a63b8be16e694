/* Adds up tables whose angles may differ, so that each keeps its own resolution. */
#ifndef LID_TABLE_SUM_H
#define LID_TABLE_SUM_H

#include "photometry/distribution.h"

typedef struct Addend {
    const Distribution *table; /* NULL leaves it out */
    float weight;
} Addend;

/* The tables are asked for one at a time, and perhaps twice, so they need not fit in memory
 * together. An addend must stay valid until the next call. */
typedef struct Addends {
    size_t count;
    bool (*get)(void *context, size_t number, Addend *addend, lid_error *error);
    void *context;
} Addends;

Addends addends_of(const Addend *array, size_t count);

/* From best to worst. */
typedef enum Fidelity {
    EXACT_EVERYWHERE,
    EXACT_AT_NODES, /* between them, a table's edge or a turned table is a little off */
    THINNED         /* the angles were too many, so some tables lost detail */
} Fidelity;

/* If all the tables have the same geometry and orientation, the sum keeps it, and has a node on
 * each of their angles. Otherwise the sum is upright. It gets the scans of all the tables, of which
 * there must be at least one. `fidelity` is lowered if this sum is worse than it says, and never
 * raised. */
bool tables_sum(Distribution *sum, Addends addends, Fidelity *fidelity, lid_error *error);

#endif
