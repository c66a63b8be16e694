#include "render/bounce/flux_table.h"

#include "core/maths.h"

enum {
    /* The table follows the lamp's grid within these limits, which are chosen by hand. */
    MAX_COLUMNS = 240,
    MAX_ROWS = 160,
    MIN_CELLS = 60
};

static double cell_width_deg(const FluxTable *table)
{
    return table->grid->h_step_deg * (table->grid->width - 1) / (double)table->columns;
}

static double cell_height_deg(const FluxTable *table)
{
    return table->grid->v_step_deg * (table->grid->height - 1) / (double)table->rows;
}

static double cell_sr(const FluxTable *table, double v_deg)
{
    return radians(cell_width_deg(table)) * radians(cell_height_deg(table)) * cos(radians(v_deg));
}

bool flux_table_create(FluxTable *table, const Frame *frame, BeamSlot slot)
{
    const lid_grid *grid = lid_lamp_grid(frame->beams[slot]->pool->lamp);
    *table = (FluxTable){grid, CLAMP(grid->width - 1, (size_t)MIN_CELLS, (size_t)MAX_COLUMNS),
                         CLAMP(grid->height - 1, (size_t)MIN_CELLS, (size_t)MAX_ROWS)};
    table->cumulative_lm = calloc(table->columns * table->rows + 1, sizeof(double));
    for (size_t row = 0; table->cumulative_lm && row < table->rows; row++) {
        double v_deg = grid->v_first_deg + ((double)row + 0.5) * cell_height_deg(table);
        double *cumulative_lm = table->cumulative_lm + row * table->columns;
        double sr = cell_sr(table, v_deg);
        for (size_t column = 0; column < table->columns; column++) {
            double h_deg = grid->h_first_deg + ((double)column + 0.5) * cell_width_deg(table);
            cumulative_lm[column + 1] =
                cumulative_lm[column] + sr * frame_candela(frame, slot, (Angles){h_deg, v_deg});
        }
    }
    return table->cumulative_lm != NULL;
}

double flux_table_total_lm(const FluxTable *table)
{
    return table->cumulative_lm[table->columns * table->rows];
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
    double row = invert(table->cumulative_lm, table->columns, table->rows, up_share);
    const double *cumulative_lm = table->cumulative_lm + (size_t)row * table->columns;
    double column = invert(cumulative_lm, 1, table->columns, across_share);
    FluxSample sample = {table->grid->h_first_deg + column * cell_width_deg(table),
                         table->grid->v_first_deg + row * cell_height_deg(table)};
    sample.cd = (cumulative_lm[(size_t)column + 1] - cumulative_lm[(size_t)column]) /
                cell_sr(table, sample.v_deg);
    return sample;
}
