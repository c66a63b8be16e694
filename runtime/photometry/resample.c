#include "photometry/resample.h"

#include "base/maths.h"
#include "core/region.h"
#include "photometry/footprint.h"

/* The part of the target that a source can reach. */
typedef struct Overlap {
    Axis h, v;
    float *cd;
    size_t row_stride;
} Overlap;

static Overlap overlap_with(Distribution *target, Window window)
{
    size_t x = 0;
    size_t y = 0;
    Axis h = axis_between(target->h, window.left_deg, window.right_deg, &x);
    Axis v = axis_between(target->v, window.bottom_deg, window.top_deg, &y);
    if (h.count == 0 || v.count == 0) {
        return (Overlap){0};
    }
    return (Overlap){h, v, target->cd + y * target->h.count + x, target->h.count};
}

VECTORISED static void add_same_nodes(Overlap overlap, const float *cd, float weight)
{
    for (size_t y = 0; y < overlap.v.count; y++) {
        float *restrict to = overlap.cd + y * overlap.row_stride;
        const float *restrict from = cd + y * overlap.h.count;
        for (size_t x = 0; x < overlap.h.count; x++) {
            to[x] += weight * from[x];
        }
    }
}

/* One of the source's rows, on the target's H angles. */
typedef struct WideRow {
    float *cd;
    size_t row; /* SIZE_MAX at first */
} WideRow;

static void widen_row(WideRow *wide, const Distribution *source, size_t row,
                      const AxisPlace *columns, size_t count)
{
    const float *cd = source->cd + row * source->h.count;
    for (size_t x = 0; wide->row != row && x < count; x++) {
        wide->cd[x] = (float)mix(cd[columns[x].first], cd[columns[x].first + 1], columns[x].share);
    }
    wide->row = row;
}

VECTORISED static void add_between_rows(float *restrict to, const float *lower, const float *upper,
                                        size_t count, double share, float weight)
{
    float lower_weight = weight * (float)(1 - share);
    float upper_weight = weight * (float)share;
    for (size_t x = 0; x < count; x++) {
        to[x] += lower_weight * lower[x] + upper_weight * upper[x];
    }
}

/* Both axes rise, so one walk along them finds every place. */
static void locate_all(Axis source, Axis target, AxisPlace *places)
{
    size_t first = 0;
    for (size_t i = 0; i < target.count; i++) {
        while (first + 2 < source.count && source.deg[first + 1] < target.deg[i] + SAME_ANGLE_DEG) {
            first++;
        }
        axis_locate((Axis){source.deg + first, 2}, target.deg[i], &places[i]);
        places[i].first = first;
    }
}

/* With the same axes and geometry, each of the source's rows is interpolated along H just once.
 * Even and odd rows take turns in two buffers. */
static bool add_with_same_axes(Overlap overlap, const Distribution *source, float weight,
                               lid_error *error)
{
    if (axis_equal(overlap.h, source->h) && axis_equal(overlap.v, source->v)) {
        add_same_nodes(overlap, source->cd, weight);
        return true;
    }
    size_t width = overlap.h.count;
    AxisPlace *columns = calloc(width + overlap.v.count + 1, sizeof *columns);
    float *memory = malloc((2 * width + 1) * sizeof *memory);
    bool ok = (columns && memory) || lid_fail_memory(error);
    if (ok) {
        AxisPlace *rows = columns + width;
        locate_all(source->h, overlap.h, columns);
        locate_all(source->v, overlap.v, rows);
        WideRow wide[2] = {{memory, SIZE_MAX}, {memory + width, SIZE_MAX}};
        for (size_t y = 0; y < overlap.v.count; y++) {
            WideRow *lower = &wide[rows[y].first % 2];
            WideRow *upper = &wide[(rows[y].first + 1) % 2];
            widen_row(lower, source, rows[y].first, columns, width);
            widen_row(upper, source, rows[y].first + 1, columns, width);
            add_between_rows(overlap.cd + y * overlap.row_stride, lower->cd, upper->cd, width,
                             rows[y].share, weight);
        }
    }
    free(memory);
    free(columns);
    return ok;
}

static void add_with_other_axes(Overlap overlap, const Distribution *target,
                                const Distribution *source, float weight)
{
    for (size_t y = 0; y < overlap.v.count; y++) {
        for (size_t x = 0; x < overlap.h.count; x++) {
            Angles own = {overlap.h.deg[x], overlap.v.deg[y]};
            Direction seen =
                orientation_apply(&target->orientation, direction_of(target->geometry, own));
            overlap.cd[y * overlap.row_stride + x] +=
                weight * (float)distribution_cd_toward(source, seen);
        }
    }
}

bool distribution_add(Distribution *target, const Distribution *source, float weight,
                      lid_error *error)
{
    if (target->geometry == source->geometry &&
        orientation_equal(target->orientation, source->orientation)) {
        Overlap overlap = overlap_with(target, distribution_own_window(source));
        return add_with_same_axes(overlap, source, weight, error);
    }
    Window reach = distribution_is_upright(target) ? distribution_window(source)
                                                   : distribution_own_window(target);
    add_with_other_axes(overlap_with(target, reach), target, source, weight);
    return true;
}

static void spread_row(float *row, const float *values, const AxisPlace *columns, size_t count,
                       double weight)
{
    for (size_t x = 0; weight > 0 && x < count; x++) {
        row[columns[x].first] += (float)(weight * (1 - columns[x].share) * values[x]);
        row[columns[x].first + 1] += (float)(weight * columns[x].share * values[x]);
    }
}

bool distribution_upright_copy(Distribution *upright, const Distribution *table, lid_error *error)
{
    if (distribution_is_upright(table)) {
        return distribution_copy(upright, table, error);
    }
    UprightNodes nodes;
    bool ok = (upright_nodes_find(&nodes, table) || lid_fail_memory(error)) &&
              distribution_create_on(upright, nodes.h, nodes.v, error) &&
              distribution_add(upright, table, 1, error) &&
              distribution_list_scans(table, &upright->scans, error);
    upright_nodes_free(&nodes);
    return ok;
}

bool distribution_add_transposed(Distribution *source, const Distribution *target, lid_error *error)
{
    Overlap overlap = overlap_with((Distribution *)target, distribution_own_window(source));
    if (axis_equal(overlap.h, source->h) && axis_equal(overlap.v, source->v)) {
        for (size_t y = 0; y < overlap.v.count; y++) {
            lid_add_values(source->cd + y * overlap.h.count, overlap.cd + y * overlap.row_stride,
                           overlap.h.count);
        }
        return true;
    }
    AxisPlace *columns = calloc(overlap.h.count + overlap.v.count + 1, sizeof *columns);
    if (!columns) {
        return lid_fail_memory(error);
    }
    AxisPlace *rows = columns + overlap.h.count;
    locate_all(source->h, overlap.h, columns);
    locate_all(source->v, overlap.v, rows);
    for (size_t y = 0; y < overlap.v.count; y++) {
        const float *values = overlap.cd + y * overlap.row_stride;
        float *lower = source->cd + rows[y].first * source->h.count;
        spread_row(lower, values, columns, overlap.h.count, 1 - rows[y].share);
        spread_row(lower + source->h.count, values, columns, overlap.h.count, rows[y].share);
    }
    free(columns);
    return true;
}
