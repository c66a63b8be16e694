#include "photometry/imager/imager_table.h"

#include "core/blurred_frame.h"
#include "core/nodes.h"
#include "photometry/footprint.h"
#include "photometry/resample.h"

#define MOST_FINE_NODES 3e6

typedef struct Axes {
    AngleList h, v;
} Axes;

static bool add_axis(AngleList *list, Axis axis)
{
    bool ok = true;
    for (size_t i = 0; ok && i < axis.count; i++) {
        ok = LIST_PUSH(*list, axis.deg[i]);
    }
    return ok;
}

/* The table's own nodes if it is upright, and else nodes that are fine enough for it. */
static bool add_nodes_of(Axes *axes, const Distribution *table, lid_error *error)
{
    Distribution even = {0};
    if (!distribution_is_upright(table)) {
        lid_grid grid = footprint_grid(footprint_of(table));
        if (!distribution_create_on_grid(&even, &grid, error)) {
            return false;
        }
        table = &even;
    }
    bool ok = add_axis(&axes->h, table->h) && add_axis(&axes->v, table->v);
    distribution_free(&even);
    return ok || lid_fail_memory(error);
}

/* A table ends sharply, so inside the sum it needs a node just outside each edge. */
static bool add_edge(AngleList *list, double outside_deg)
{
    Axis axis = angle_list_to_axis(list);
    return outside_deg <= axis_first_deg(axis) || outside_deg >= axis_last_deg(axis) ||
           LIST_PUSH(*list, outside_deg);
}

static bool add_edges(Axes *axes, Window window)
{
    window = window_widened(window, JUMP_WIDTH_DEG, JUMP_WIDTH_DEG);
    return add_edge(&axes->h, window.left_deg) && add_edge(&axes->h, window.right_deg) &&
           add_edge(&axes->v, window.bottom_deg) && add_edge(&axes->v, window.top_deg);
}

/* Round steps, so that the scans' nodes and the regulations' test points fall on them. */
static double fine_step_deg(const lid_imager *optics, double most_nodes)
{
    static const double steps_deg[] = {0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.0025, 0.002};
    Window window = grid_window(&optics->lens_grid);
    double area = (window.right_deg - window.left_deg) * (window.top_deg - window.bottom_deg);
    double wanted_deg = 0.501 * MIN(optics->centre_blur_deg, optics->corner_blur_deg);
    size_t i = 0;
    while (i + 1 < COUNT_OF(steps_deg) && steps_deg[i] > wanted_deg &&
           area / square(steps_deg[i + 1]) <= most_nodes) {
        i++;
    }
    return steps_deg[i];
}

static bool add_steps(AngleList *list, double low_deg, double high_deg, double step_deg)
{
    bool ok = true;
    long last = lround(ceil(high_deg / step_deg));
    for (long i = lround(floor(low_deg / step_deg)); ok && i <= last; i++) {
        ok = LIST_PUSH(*list, (double)i * step_deg);
    }
    return ok;
}

static bool add_frame_nodes(Axes *axes, const lid_imager *optics, double most_nodes)
{
    double step_deg = fine_step_deg(optics, most_nodes);
    Window window = grid_window(&optics->lens_grid);
    Axis h = angle_list_to_axis(&axes->h);
    Axis v = angle_list_to_axis(&axes->v);
    /* One step past the frame's edge, which is sharp, but not past the scans. */
    window = (Window){fmax(window.left_deg - step_deg, axis_first_deg(h) + step_deg),
                      fmin(window.right_deg + step_deg, axis_last_deg(h) - step_deg),
                      fmax(window.bottom_deg - step_deg, axis_first_deg(v) + step_deg),
                      fmin(window.top_deg + step_deg, axis_last_deg(v) - step_deg)};
    return add_steps(&axes->h, window.left_deg, window.right_deg, step_deg) &&
           add_steps(&axes->v, window.bottom_deg, window.top_deg, step_deg);
}

static bool choose_nodes(Axes *axes, const Distribution *rest, const LitImager *imagers,
                         size_t count, lid_error *error)
{
    bool ok = !rest || add_nodes_of(axes, rest, error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_nodes_of(axes, &imagers[i].imager->on, error) &&
             add_nodes_of(axes, &imagers[i].imager->off, error);
    }
    if (!ok) {
        return false;
    }
    ok = !rest || add_edges(axes, distribution_window(rest));
    for (size_t i = 0; ok && i < count; i++) {
        const Imager *imager = imagers[i].imager;
        ok = add_edges(axes, distribution_window(&imager->on)) &&
             add_edges(axes, distribution_window(&imager->off)) &&
             (!imagers[i].frame->values ||
              add_frame_nodes(axes, &imager->optics, MOST_FINE_NODES / (double)count));
    }
    return ok || lid_fail_memory(error);
}

/* `blurred` only tells where the frame is of one shade, which saves working out the blur there. */
static float share_at(const LitImager *lit, const lid_blurred_frame *blurred, Angles at)
{
    const lid_imager *optics = &lit->imager->optics;
    lid_pixel pixel = lid_imager_pixel(optics, (lid_angles){(float)at.h_deg, (float)at.v_deg});
    lid_frame values = frame_values(lit->frame, &lit->imager->optics);
    float local = lit->frame->mean;
    if (lid_imager_holds(optics, pixel) && lid_blurred_frame_is_plain(blurred, pixel)) {
        lid_frame_read(&values, optics->gamma, MIN((uint32_t)pixel.y, optics->rows - 1),
                       MIN((uint32_t)pixel.x, optics->columns - 1), 1, &local);
    } else if (lid_imager_holds(optics, pixel)) {
        local = lid_frame_local(optics, &values, optics->gamma, pixel);
    }
    return CLAMP(lid_imager_share(optics, local, lit->frame->mean), 0, 1);
}

static bool add_imager(Distribution *beam, const LitImager *lit, lid_error *error)
{
    if (!lit->frame->values) {
        return distribution_add(beam, &lit->imager->on, lit->weight, error);
    }
    Distribution on = {0};
    Distribution off = {0};
    lid_blurred_frame *blurred = lid_blurred_frame_create(&lit->imager->optics);
    bool ok = (blurred || lid_fail_memory(error)) &&
              distribution_create_on(&on, beam->h, beam->v, error) &&
              distribution_create_on(&off, beam->h, beam->v, error) &&
              distribution_add(&on, &lit->imager->on, lit->weight, error) &&
              distribution_add(&off, &lit->imager->off, lit->weight, error);
    if (ok) {
        lid_frame values = frame_values(lit->frame, &lit->imager->optics);
        lid_blurred_frame_set(blurred, &values);
    }
    for (size_t i = 0; ok && i < distribution_size(beam); i++) {
        if (on.cd[i] > 0 || off.cd[i] > 0) {
            float share = share_at(lit, blurred, distribution_node_angles(beam, i));
            beam->cd[i] += (float)mix(off.cd[i], on.cd[i], share);
        }
    }
    lid_blurred_frame_destroy(blurred);
    distribution_free(&on);
    distribution_free(&off);
    return ok;
}

bool imagers_tabulate(Distribution *beam, const Distribution *rest, const LitImager *imagers,
                      size_t count, lid_error *error)
{
    *beam = (Distribution){0};
    Axes axes = {0};
    bool ok = choose_nodes(&axes, rest, imagers, count, error) &&
              distribution_create_on(beam, angle_list_to_axis(&axes.h), angle_list_to_axis(&axes.v),
                                     error) &&
              (!rest || distribution_add(beam, rest, 1, error));
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_imager(beam, &imagers[i], error);
    }
    free(axes.h.items);
    free(axes.v.items);
    if (!ok) {
        distribution_free(beam);
    }
    return ok;
}
