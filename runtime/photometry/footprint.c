#include "photometry/footprint.h"

#include "base/maths.h"
#include "core/reading/format.h"

#include <assert.h>

enum {
    /* Choices that trade a cookie's resolution against memory and speed. */
    MAX_LATTICE_NODES = 1 << 22,
    MAX_RESAMPLED_NODES = 1 << 20,
    MAX_RESAMPLED_SIDE = 4096,
};
#define COARSEST_RESAMPLED_STEP_DEG 0.5

static Window trace_edge(const Distribution *table, Window window, Angles from, Angles to)
{
    const double step_deg = 0.25;
    int steps = 1 + (int)((fabs(to.h_deg - from.h_deg) + fabs(to.v_deg - from.v_deg)) / step_deg);
    for (int i = 0; i <= steps; i++) {
        double share = (double)i / steps;
        Angles own = {mix(from.h_deg, to.h_deg, share), mix(from.v_deg, to.v_deg, share)};
        Angles seen = distribution_seen_angles(table, own);
        window = window_union(window, (Window){seen.h_deg, seen.h_deg, seen.v_deg, seen.v_deg});
    }
    return window;
}

/* The extremes of H and V lie on a table's outline, unless it contains a pole or crosses H =
 * ±180°. */
Window distribution_window(const Distribution *table)
{
    Window own = distribution_own_window(table);
    if (distribution_is_upright(table)) {
        return own;
    }
    const Angles corners[] = {{own.left_deg, own.bottom_deg},
                              {own.right_deg, own.bottom_deg},
                              {own.right_deg, own.top_deg},
                              {own.left_deg, own.top_deg}};
    Window seen = {180, -180, 90, -90};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        seen = trace_edge(table, seen, corners[i], corners[(i + 1) % COUNT_OF(corners)]);
    }
    const double bulge_deg = 0.01; /* how far the outline may bulge between the sampled points */
    seen = (Window){seen.left_deg - bulge_deg, seen.right_deg + bulge_deg,
                    seen.bottom_deg - bulge_deg, seen.top_deg + bulge_deg};
    if (seen.top_deg > 85 || distribution_spans(table, (Angles){0, 90})) {
        seen.top_deg = 90;
    }
    if (seen.bottom_deg < -85 || distribution_spans(table, (Angles){0, -90})) {
        seen.bottom_deg = -90;
    }
    if (seen.top_deg == 90 || seen.bottom_deg == -90 || seen.left_deg < -175 ||
        seen.right_deg > 175) {
        seen.left_deg = -180;
        seen.right_deg = 180;
    }
    return seen;
}

static int64_t common_pitch(int64_t pitch, double offset_deg)
{
    int64_t other = llround(fabs(offset_deg) * 1e6);
    while (other != 0) {
        int64_t rest = pitch % other;
        pitch = other;
        other = rest;
    }
    return pitch;
}

/* Tolerates rounding, so that steps such as 1/3° count as uniform. */
static bool is_even(Axis axis)
{
    double step_deg = (axis_last_deg(axis) - axis_first_deg(axis)) / (double)(axis.count - 1);
    for (size_t i = 0; i < axis.count; i++) {
        if (fabs(axis.deg[i] - axis.deg[0] - step_deg * (double)i) > 0.005 * step_deg) {
            return false;
        }
    }
    return true;
}

static Spacing spacing_of(Axis axis)
{
    Spacing spacing = {axis_least_step_deg(axis), is_even(axis) ? axis.count : 0, 0};
    for (size_t i = 1; i < axis.count; i++) {
        bool jumps_in = axis.deg[i] - axis.deg[i - 1] < 1.5 * JUMP_WIDTH_DEG;
        if (!jumps_in || i + 1 == axis.count) {
            spacing.pitch_microdeg =
                common_pitch(spacing.pitch_microdeg, axis.deg[i] - axis.deg[0]);
        }
    }
    return spacing;
}

Footprint footprint_of(const Distribution *table)
{
    Footprint footprint = {
        .window = distribution_window(table),
        .upright = distribution_is_upright(table),
        .h = spacing_of(table->h),
        .v = spacing_of(table->v),
    };
    if (orientation_is_tilted_far(table->orientation)) {
        footprint.h.least_step_deg = fmin(footprint.h.least_step_deg, footprint.v.least_step_deg);
        footprint.v.least_step_deg = footprint.h.least_step_deg;
    }
    return footprint;
}

static Spacing spacing_union(Spacing a, Spacing b, double first_shift_deg, double last_shift_deg)
{
    bool shared = a.even_count == b.even_count && fabs(first_shift_deg) <= SAME_ANGLE_DEG &&
                  fabs(last_shift_deg) <= SAME_ANGLE_DEG;
    int64_t pitch = common_pitch(a.pitch_microdeg, (double)b.pitch_microdeg / 1e6);
    return (Spacing){
        .least_step_deg = fmin(a.least_step_deg, b.least_step_deg),
        .even_count = shared ? a.even_count : 0,
        .pitch_microdeg = common_pitch(pitch, first_shift_deg),
    };
}

Footprint footprint_union(Footprint a, Footprint b)
{
    return (Footprint){
        .window = window_union(a.window, b.window),
        .upright = a.upright && b.upright,
        .h = spacing_union(a.h, b.h, a.window.left_deg - b.window.left_deg,
                           a.window.right_deg - b.window.right_deg),
        .v = spacing_union(a.v, b.v, a.window.bottom_deg - b.window.bottom_deg,
                           a.window.top_deg - b.window.top_deg),
    };
}

/* The number of nodes of a uniform axis that includes every measured angle, or 0 if that is too
 * many. */
static double lattice_nodes(Spacing spacing, double span_deg)
{
    double nodes = (double)spacing.even_count;
    if (nodes == 0 && spacing.pitch_microdeg > 0) {
        nodes = round(span_deg * 1e6 / (double)spacing.pitch_microdeg) + 1;
    }
    return nodes >= 2 && nodes <= LID_MAX_GRID_SIDE ? nodes : 0;
}

static double resampled_nodes(Spacing spacing, double span_deg)
{
    double step_deg = fmin(spacing.least_step_deg / 2, COARSEST_RESAMPLED_STEP_DEG);
    return fmin(ceil(span_deg / step_deg - 1e-6), MAX_RESAMPLED_SIDE - 1) + 1;
}

/* Type A sources that share a uniform grid keep it. Others get the coarsest step that includes
 * every measured angle, to a millionth of a degree. Beyond the limits, and for sources of type B or
 * turned ones, the step is half their finest. It grows to keep within the limits for resampling,
 * and fine scans may take up to four times those nodes. */
lid_grid footprint_grid(Footprint footprint)
{
    Window window = footprint.window;
    double h_span_deg = window.right_deg - window.left_deg;
    double v_span_deg = window.top_deg - window.bottom_deg;
    double width = footprint.upright ? lattice_nodes(footprint.h, h_span_deg) : 0;
    double height = footprint.upright ? lattice_nodes(footprint.v, v_span_deg) : 0;
    width = width > 0 ? width : resampled_nodes(footprint.h, h_span_deg);
    height = height > 0 ? height : resampled_nodes(footprint.v, v_span_deg);

    bool shared = footprint.h.even_count > 0 && footprint.v.even_count > 0;
    double most_nodes = shared ? LID_MAX_GRID_NODES : MAX_LATTICE_NODES;
    if (!footprint.upright || width * height > most_nodes) {
        width = resampled_nodes(footprint.h, h_span_deg);
        height = resampled_nodes(footprint.v, v_span_deg);
        /* Fine scans may exceed the usual budget, so that the grid can keep the measurements' own
         * resolution. */
        double budget = CLAMP(width * height / 4, MAX_RESAMPLED_NODES, MAX_LATTICE_NODES);
        double shrink = fmin(1, sqrt(budget / (width * height)));
        width = ceil(width * shrink);
        height = ceil(height * shrink);
    }
    width = fmax(width, 2);
    height = fmax(height, 2);
    return (lid_grid){
        .width = (uint32_t)width,
        .height = (uint32_t)height,
        .h_first_deg = window.left_deg,
        .h_step_deg = h_span_deg / (width - 1),
        .v_first_deg = window.bottom_deg,
        .v_step_deg = v_span_deg / (height - 1),
    };
}

static bool add_even_nodes(AngleList *list, double first_deg, double step_deg, size_t count)
{
    if (!LIST_RESERVE(*list, count)) {
        return false;
    }
    list->count = count;
    axis_fill_evenly((Axis){list->items, count}, first_deg, step_deg);
    return true;
}

/* Both ends and the middle of each cell that is narrower than `step_deg`, as seen along the table's
 * own horizon or its own vertical. */
static bool add_fine_nodes(AngleList *list, const Distribution *table, bool is_v, double step_deg)
{
    Axis own = is_v ? table->v : table->h;
    assert(list->items); /* the even nodes are there */
    double first_deg = list->items[0];
    double last_deg = list->items[list->count - 1];
    bool ok = true;
    for (size_t i = 0; ok && i + 1 < own.count; i++) {
        double cell_deg = own.deg[i + 1] - own.deg[i];
        bool is_fine = cell_deg < step_deg && cell_deg > 1.5 * JUMP_WIDTH_DEG;
        for (int half = 0; ok && is_fine && half <= 2; half++) {
            double own_deg = mix(own.deg[i], own.deg[i + 1], half / 2.0);
            Angles seen =
                distribution_seen_angles(table, is_v ? (Angles){0, own_deg} : (Angles){own_deg, 0});
            double seen_deg = round((is_v ? seen.v_deg : seen.h_deg) * 1e4) / 1e4;
            ok = seen_deg <= first_deg || seen_deg >= last_deg || LIST_PUSH(*list, seen_deg);
        }
    }
    return ok;
}

static bool add_turned_nodes(AngleList *h, AngleList *v, const Distribution *table)
{
    lid_grid grid = footprint_grid(footprint_of(table));
    if (!add_even_nodes(h, grid.h_first_deg, grid.h_step_deg, grid.width) ||
        !add_even_nodes(v, grid.v_first_deg, grid.v_step_deg, grid.height)) {
        return false;
    }
    if (orientation_is_tilted_far(table->orientation)) {
        return true;
    }
    if (!add_fine_nodes(h, table, false, grid.h_step_deg) ||
        !add_fine_nodes(v, table, true, grid.v_step_deg)) {
        return false;
    }
    if (angle_list_to_axis(h).count * angle_list_to_axis(v).count <=
        2 * (size_t)MAX_LATTICE_NODES) {
        return true;
    }
    return add_even_nodes(h, grid.h_first_deg, grid.h_step_deg, grid.width) &&
           add_even_nodes(v, grid.v_first_deg, grid.v_step_deg, grid.height);
}

bool upright_nodes_find(UprightNodes *nodes, const Distribution *table)
{
    AngleList h = {0};
    AngleList v = {0};
    bool ok = distribution_is_upright(table)
                  ? angle_list_add(&h, table->h) && angle_list_add(&v, table->v)
                  : add_turned_nodes(&h, &v, table);
    *nodes = (UprightNodes){angle_list_to_axis(&h), angle_list_to_axis(&v)};
    return ok;
}

void upright_nodes_free(UprightNodes *nodes)
{
    free(nodes->h.deg);
    free(nodes->v.deg);
}
