/* Importance sampling of a beam: a table of its cumulative flux, from which we draw directions
 * that each carry the same flux. */
#ifndef LID_FLUX_TABLE_H
#define LID_FLUX_TABLE_H

#include "render/gpu/beam_pool.h"

enum {
    /* The table follows the lamp's grids within these limits, which are chosen by hand. */
    FLUX_MOST_COLUMNS = 240,
    FLUX_MOST_ROWS = 160,
    FLUX_FEWEST_CELLS = 60
};

/* The edges of the cells along H or V, in rising order. Cells are narrower inside a fine layer. */
typedef struct FluxAxis {
    double edges_deg[FLUX_MOST_COLUMNS + LID_MAX_LAYERS + LID_MAX_IMAGERS];
    size_t cell_count;
} FluxAxis;

typedef struct FluxTable {
    FluxAxis h, v;
    double *cumulative_lm; /* the running sum over all cells, row by row, starting at 0 */
} FluxTable;

typedef struct FluxSample {
    double h_deg, v_deg;
    double cd;
} FluxSample;

/* Returns false when out of memory. The caller frees cumulative_lm. */
bool flux_table_create(FluxTable *table, Beam *beam);
double flux_table_total_lm(const FluxTable *table);

/* Maps two numbers from 0 to 1 to a direction. Uniform numbers give directions whose density is
 * proportional to the intensity. */
FluxSample flux_table_sample(const FluxTable *table, double up_share, double across_share);

#endif
