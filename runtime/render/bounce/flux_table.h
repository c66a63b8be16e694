/* Importance sampling of a beam: a table of its cumulative flux, from which we draw directions
 * that each carry the same flux. */
#ifndef LID_FLUX_TABLE_H
#define LID_FLUX_TABLE_H

#include "render/pipeline/frame.h"

typedef struct FluxTable {
    const lid_grid *grid;
    size_t columns, rows;
    double *cumulative_lm; /* the running sum over all cells, row by row, starting at 0 */
} FluxTable;

typedef struct FluxSample {
    double h_deg, v_deg;
    double cd;
} FluxSample;

/* Returns false when out of memory. The caller frees cumulative_lm. */
bool flux_table_create(FluxTable *table, const Frame *frame, BeamSlot slot);
double flux_table_total_lm(const FluxTable *table);

/* Maps two numbers from 0 to 1 to a direction. Uniform numbers give directions whose density is
 * proportional to the intensity. */
FluxSample flux_table_sample(const FluxTable *table, double up_share, double across_share);

#endif
