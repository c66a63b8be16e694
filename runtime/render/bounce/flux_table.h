/* Directions in a beam that each stand for the same flux. */
#ifndef LID_FLUX_TABLE_H
#define LID_FLUX_TABLE_H

#include "render/gpu/beam_pool.h"

typedef struct FluxTable {
    const lid_grid *grid;
    size_t columns, rows;
    double *cumulative_lm; /* through all cells, row after row, from 0 */
} FluxTable;

typedef struct FluxSample {
    double h_deg, v_deg;
    double cd;
} FluxSample;

/* Free its cumulative_lm whatever this returns. */
bool flux_table_create(FluxTable *table, const Beam *beam);
double flux_table_total_lm(const FluxTable *table);

/* Even pairs of shares from 0 to 1 give directions that are even in flux. */
FluxSample flux_table_sample(const FluxTable *table, double up_share, double across_share);

#endif
