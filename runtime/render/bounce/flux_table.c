#include "render/bounce/flux_table.h"

#include "base/maths.h"

/* One side of one of the lamp's grids. */
typedef struct GridSide {
    double first_deg, step_deg;
    size_t cell_count;
} GridSide;

/* Each grid has an equal share of the cells, which it spreads evenly over its own extent. */
static void lay_out_axis(FluxAxis *axis, const GridSide *sides, size_t count, size_t most_cells)
{
    size_t edge_count = 0;
    for (const GridSide *side = sides; side < sides + count; side++) {
        size_t cells = MIN(MAX(side->cell_count, (size_t)FLUX_FEWEST_CELLS), most_cells / count);
        double extent_deg = side->step_deg * (double)side->cell_count;
        for (size_t i = 0; i <= cells; i++) {
            axis->edges_deg[edge_count++] =
                side->first_deg + extent_deg * (double)i / (double)cells;
        }
    }
    qsort(axis->edges_deg, edge_count, sizeof(double), compare_doubles);
    axis->cell_count = edge_count - 1;
}

static void lay_out_cells(FluxTable *table, const BeamPool *pool)
{
    GridSide across[COUNT_OF(pool->grids)];
    GridSide up[COUNT_OF(pool->grids)];
    for (size_t i = 0; i < pool->grid_count; i++) {
        const lid_grid *grid = pool->grids[i];
        across[i] = (GridSide){grid->h_first_deg, grid->h_step_deg, grid->width - 1};
        up[i] = (GridSide){grid->v_first_deg, grid->v_step_deg, grid->height - 1};
    }
    lay_out_axis(&table->h, across, pool->grid_count, FLUX_MOST_COLUMNS);
    lay_out_axis(&table->v, up, pool->grid_count, FLUX_MOST_ROWS);
}

/* `place` counts cells from the first edge, and is below their count. */
static double angle_deg_at(const FluxAxis *axis, double place)
{
    size_t cell = (size_t)place;
    return mix(axis->edges_deg[cell], axis->edges_deg[cell + 1], place - (double)cell);
}

static double cell_rad(const FluxAxis *axis, size_t cell)
{
    return radians(axis->edges_deg[cell + 1] - axis->edges_deg[cell]);
}

bool flux_table_create(FluxTable *table, Beam *beam)
{
    lay_out_cells(table, beam->pool);
    size_t columns = table->h.cell_count;
    table->cumulative_lm = calloc(columns * table->v.cell_count + 1, sizeof(double));
    for (size_t row = 0; table->cumulative_lm && row < table->v.cell_count; row++) {
        double v_deg = angle_deg_at(&table->v, (double)row + 0.5);
        double sr_per_rad = cell_rad(&table->v, row) * cos(radians(v_deg));
        double *cumulative_lm = table->cumulative_lm + row * columns;
        for (size_t column = 0; column < columns; column++) {
            Angles middle = {angle_deg_at(&table->h, (double)column + 0.5), v_deg};
            double sr = sr_per_rad * cell_rad(&table->h, column);
            cumulative_lm[column + 1] = cumulative_lm[column] + sr * beam_candela(beam, middle);
        }
    }
    return table->cumulative_lm != NULL;
}

double flux_table_total_lm(const FluxTable *table)
{
    return table->cumulative_lm[table->h.cell_count * table->v.cell_count];
}

/* Inverts a cumulative distribution: returns the position, from 0 to `count`, at which it
 * reaches the fraction `share` of its total. */
static double invert(const double *cumulative, size_t stride, size_t count, double share)
{
    double wanted = mix(cumulative[0], cumulative[count * stride], share);
    size_t low = 0;
    size_t high = count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (cumulative[middle * stride] <= wanted) {
            low = middle;
        } else {
            high = middle;
        }
    }
    double rise = cumulative[high * stride] - cumulative[low * stride];
    return (double)low + (rise > 0 ? fmin((wanted - cumulative[low * stride]) / rise, 0.999) : 0.5);
}

FluxSample flux_table_sample(const FluxTable *table, double up_share, double across_share)
{
    size_t columns = table->h.cell_count;
    double row = invert(table->cumulative_lm, columns, table->v.cell_count, up_share);
    const double *cumulative_lm = table->cumulative_lm + (size_t)row * columns;
    double column = invert(cumulative_lm, 1, columns, across_share);
    FluxSample sample = {angle_deg_at(&table->h, column), angle_deg_at(&table->v, row)};
    double sr = cell_rad(&table->h, (size_t)column) * cell_rad(&table->v, (size_t)row) *
                cos(radians(sample.v_deg));
    double cell_lm = cumulative_lm[(size_t)column + 1] - cumulative_lm[(size_t)column];
    sample.cd = cell_lm > 0 ? cell_lm / sr : 0;
    return sample;
}
