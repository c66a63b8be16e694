#include "photometry/distribution.h"

#include "base/maths.h"

#include <string.h>

bool distribution_create(Distribution *table, size_t h_count, size_t v_count, lid_error *error)
{
    *table = (Distribution){0};
    if (h_count < 2 || v_count < 2) {
        return lid_fail(error, NULL, 0, "a table needs two angles each way, and this has %zu x %zu",
                        h_count, v_count);
    }
    if (h_count > MAX_AXIS_ANGLES || v_count > MAX_AXIS_ANGLES ||
        h_count * v_count > MAX_SOURCE_VALUES) {
        return lid_fail_as(LID_ERROR_LIMIT, error, NULL, 0,
                           "%zu x %zu angles are past the limit of %d angles a side and %d values",
                           h_count, v_count, MAX_AXIS_ANGLES, MAX_SOURCE_VALUES);
    }
    table->orientation = orientation_level();
    table->h = (Axis){calloc(h_count, sizeof(double)), h_count};
    table->v = (Axis){calloc(v_count, sizeof(double)), v_count};
    table->cd = calloc(h_count * v_count, sizeof(float));
    if (!table->h.deg || !table->v.deg || !table->cd) {
        distribution_free(table);
        return lid_fail_memory(error);
    }
    return true;
}

bool distribution_create_on(Distribution *table, Axis h, Axis v, lid_error *error)
{
    if (!distribution_create(table, h.count, v.count, error)) {
        return false;
    }
    memcpy(table->h.deg, h.deg, h.count * sizeof(double));
    memcpy(table->v.deg, v.deg, v.count * sizeof(double));
    return true;
}

bool distribution_create_on_grid(Distribution *table, const lid_grid *grid, lid_error *error)
{
    if (!distribution_create(table, grid->width, grid->height, error)) {
        return false;
    }
    axis_fill_evenly(table->h, grid->h_first_deg, grid->h_step_deg);
    axis_fill_evenly(table->v, grid->v_first_deg, grid->v_step_deg);
    return true;
}

bool distribution_create_like(Distribution *table, const Distribution *like, lid_error *error)
{
    if (!distribution_create_on(table, like->h, like->v, error)) {
        return false;
    }
    table->geometry = like->geometry;
    table->orientation = like->orientation;
    return true;
}

bool distribution_copy(Distribution *copy, const Distribution *table, lid_error *error)
{
    if (!distribution_create_like(copy, table, error)) {
        return false;
    }
    memcpy(copy->cd, table->cd, distribution_size(table) * sizeof(float));
    if (!scans_add_all(&copy->scans, &table->scans)) {
        distribution_free(copy);
        return lid_fail_memory(error);
    }
    return true;
}

void distribution_free(Distribution *table)
{
    free(table->h.deg);
    free(table->v.deg);
    free(table->cd);
    free(table->scans.items);
    *table = (Distribution){0};
}

bool distribution_is_upright(const Distribution *table)
{
    return table->geometry == GEOMETRY_A && orientation_is_level(&table->orientation);
}

bool distribution_same_nodes(const Distribution *a, const Distribution *b)
{
    return a->geometry == b->geometry && orientation_equal(a->orientation, b->orientation) &&
           axis_equal(a->h, b->h) && axis_equal(a->v, b->v);
}

Window distribution_own_window(const Distribution *table)
{
    return (Window){axis_first_deg(table->h), axis_last_deg(table->h), axis_first_deg(table->v),
                    axis_last_deg(table->v)};
}

Angles distribution_seen_angles(const Distribution *table, Angles own)
{
    if (distribution_is_upright(table)) {
        return own;
    }
    Direction direction = direction_of(table->geometry, own);
    return angles_of(GEOMETRY_A, orientation_apply(&table->orientation, direction));
}

static Angles own_angles_toward(const Distribution *table, Direction direction)
{
    return angles_of(table->geometry, orientation_undo(&table->orientation, direction));
}

static Angles own_angles(const Distribution *table, Angles seen)
{
    return angles_in_axes(table->geometry, &table->orientation, seen);
}

double distribution_own_cd(const Distribution *table, Angles own)
{
    AxisPlace x;
    AxisPlace y;
    if (!axis_locate(table->h, own.h_deg, &x) || !axis_locate(table->v, own.v_deg, &y)) {
        return 0;
    }
    const float *lower = table->cd + y.first * table->h.count + x.first;
    const float *upper = lower + table->h.count;
    return mix(mix(lower[0], lower[1], x.share), mix(upper[0], upper[1], x.share), y.share);
}

static Scan scan_of_nodes(const Distribution *table)
{
    return scan_of_axes(table->geometry, table->orientation, table->h, table->v);
}

bool distribution_list_scans(const Distribution *table, ScanList *scans, lid_error *error)
{
    bool ok = table->scans.count > 0 ? scans_add_all(scans, &table->scans)
                                     : scans_add(scans, scan_of_nodes(table));
    return ok || lid_fail_memory(error);
}

bool distribution_spans(const Distribution *table, Angles at)
{
    return window_holds(distribution_own_window(table), own_angles(table, at));
}

bool distribution_covers(const Distribution *table, Angles at)
{
    return distribution_spans(table, at) &&
           (table->scans.count == 0 || scans_cover(&table->scans, at));
}

double distribution_measured_v_step_deg(const Distribution *table, Angles at)
{
    Scan own = scan_of_nodes(table);
    return fmax(scans_v_step_deg(&(ScanList){&own, 1}, at), scans_v_step_deg(&table->scans, at));
}

double distribution_cd(const Distribution *table, Angles at)
{
    return distribution_own_cd(table, own_angles(table, at));
}

double distribution_cd_toward(const Distribution *table, Direction direction)
{
    return distribution_own_cd(table, own_angles_toward(table, direction));
}

Peak distribution_peak(const Distribution *table)
{
    /* Of equal peaks take the one nearest the axis, such as H = 0 on a ring or at a pole. */
    Peak peak = {.cd = -1};
    double off_axis_deg = 0;
    for (size_t i = 0; i < distribution_size(table); i++) {
        if (table->cd[i] < peak.cd) {
            continue;
        }
        Angles own = distribution_node_angles(table, i);
        double own_off_axis_deg = fabs(own.h_deg) + fabs(own.v_deg);
        if (table->cd[i] > peak.cd || own_off_axis_deg < off_axis_deg) {
            peak = (Peak){table->cd[i], own};
            off_axis_deg = own_off_axis_deg;
        }
    }
    peak.at = distribution_seen_angles(table, peak.at);
    return peak;
}

double distribution_flux_lm(const Distribution *table)
{
    enum {
        COLUMNS_AT_ONCE = 1024
    };
    bool v_is_latitude = table->geometry == GEOMETRY_A;
    double flux_lm = 0;
    for (size_t first = 0; first < table->h.count; first += COLUMNS_AT_ONCE) {
        size_t count = MIN(table->h.count - first, (size_t)COLUMNS_AT_ONCE);
        double column_sums[COLUMNS_AT_ONCE] = {0};
        for (size_t y = 0; y < table->v.count; y++) {
            double weight = axis_node_weight(table->v, y, v_is_latitude);
            const float *row = table->cd + y * table->h.count + first;
            for (size_t x = 0; x < count; x++) {
                column_sums[x] += weight * row[x];
            }
        }
        for (size_t x = 0; x < count; x++) {
            flux_lm += column_sums[x] * axis_node_weight(table->h, first + x, !v_is_latitude);
        }
    }
    return flux_lm;
}

static void negate_axis(Axis axis)
{
    for (size_t low = 0; low < (axis.count + 1) / 2; low++) {
        size_t high = axis.count - 1 - low;
        double low_deg = axis.deg[low];
        axis.deg[low] = 0.0 - axis.deg[high];
        axis.deg[high] = 0.0 - low_deg;
    }
}

static void swap_values(float *a, float *b)
{
    float spare = *a;
    *a = *b;
    *b = spare;
}

void distribution_reverse_h(Distribution *table)
{
    negate_axis(table->h);
    for (size_t y = 0; y < table->v.count; y++) {
        float *row = table->cd + y * table->h.count;
        for (size_t x = 0; x < table->h.count / 2; x++) {
            swap_values(&row[x], &row[table->h.count - 1 - x]);
        }
    }
}

void distribution_reverse_v(Distribution *table)
{
    negate_axis(table->v);
    for (size_t y = 0; y < table->v.count / 2; y++) {
        float *lower = table->cd + y * table->h.count;
        float *upper = table->cd + (table->v.count - 1 - y) * table->h.count;
        for (size_t x = 0; x < table->h.count; x++) {
            swap_values(&lower[x], &upper[x]);
        }
    }
}

/* Reversing a table also negates its angles, so a falling axis is negated first. */
static void make_rising(Distribution *table, Axis axis, void (*reverse)(Distribution *))
{
    if (axis_first_deg(axis) > axis_last_deg(axis)) {
        for (size_t i = 0; i < axis.count; i++) {
            axis.deg[i] = -axis.deg[i];
        }
        reverse(table);
    }
}

void distribution_sort_falling_axes(Distribution *table)
{
    make_rising(table, table->h, distribution_reverse_h);
    make_rising(table, table->v, distribution_reverse_v);
}

bool distribution_transpose(Distribution *table, lid_error *error)
{
    float *cd = malloc(distribution_size(table) * sizeof *cd);
    if (!cd) {
        return lid_fail_memory(error);
    }
    for (size_t y = 0; y < table->v.count; y++) {
        for (size_t x = 0; x < table->h.count; x++) {
            cd[x * table->v.count + y] = table->cd[y * table->h.count + x];
        }
    }
    free(table->cd);
    table->cd = cd;
    Axis h = table->h;
    table->h = table->v;
    table->v = h;
    scans_transpose(&table->scans);
    return true;
}

/* If the mirror maps the table's own axis onto itself, we reverse the angles, which keeps an
 * upright table upright. Otherwise the mirror becomes part of the orientation. */
void distribution_flip_h(Distribution *table)
{
    Orientation mirror = orientation_level();
    mirror.right.right = -1;
    if (fabs(table->orientation.right.right) == 1) {
        distribution_reverse_h(table);
        scans_turn(&table->scans, mirror);
    } else {
        distribution_turn(table, mirror);
    }
}

void distribution_flip_v(Distribution *table)
{
    Orientation mirror = orientation_level();
    mirror.up.up = -1;
    if (fabs(table->orientation.up.up) == 1) {
        distribution_reverse_v(table);
        scans_turn(&table->scans, mirror);
    } else {
        distribution_turn(table, mirror);
    }
}

void distribution_turn(Distribution *table, Orientation turn)
{
    table->orientation = orientation_then(table->orientation, turn);
    scans_turn(&table->scans, turn);
}
