#include "photometry/imager/imager_table.h"

#include "base/nodes.h"
#include "imager/blurred_frame.h"
#include "photometry/footprint.h"
#include "photometry/resample.h"
#include "photometry/table_sum.h"

#define MOST_FINE_NODES 3e6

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

/* Creates a table of zeros whose nodes are fine across the frame. They reach one step past the
 * frame's sharp edge, but not past the scans. */
static bool create_frame_nodes(Distribution *nodes, const Imager *imager, lid_error *error)
{
    double step_deg = fine_step_deg(&imager->optics, MOST_FINE_NODES);
    Window field = window_widened(grid_window(&imager->optics.lens_grid), step_deg, step_deg);
    Window scanned =
        window_union(distribution_window(&imager->on), distribution_window(&imager->off));
    Window within = window_widened(scanned, -step_deg, -step_deg);
    AngleList h = {0};
    AngleList v = {0};
    bool ok = add_steps(&h, fmax(field.left_deg, within.left_deg),
                        fmin(field.right_deg, within.right_deg), step_deg) &&
              add_steps(&v, fmax(field.bottom_deg, within.bottom_deg),
                        fmin(field.top_deg, within.top_deg), step_deg);
    ok = (ok || lid_fail_memory(error)) &&
         (MIN(h.count, v.count) < 2 ||
          distribution_create_on(nodes, angle_list_to_axis(&h), angle_list_to_axis(&v), error));
    free(h.items);
    free(v.items);
    return ok;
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

/* Turns the table from the `on` scan into the frame's light. */
static bool show_frame(Distribution *table, const LitImager *lit, lid_error *error)
{
    Distribution off = {0};
    lid_blurred_frame *blurred = lid_blurred_frame_create(&lit->imager->optics);
    bool ok = (blurred || lid_fail_memory(error)) && distribution_create_like(&off, table, error) &&
              distribution_add(&off, &lit->imager->off, lit->weight, error);
    if (ok) {
        lid_frame values = frame_values(lit->frame, &lit->imager->optics);
        lid_blurred_frame_set(blurred, &values);
    }
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        if (table->cd[i] > 0 || off.cd[i] > 0) {
            Angles at = distribution_seen_angles(table, distribution_node_angles(table, i));
            table->cd[i] = (float)mix(off.cd[i], table->cd[i], share_at(lit, blurred, at));
        }
    }
    lid_blurred_frame_destroy(blurred);
    distribution_free(&off);
    return ok;
}

bool imager_tabulate(Distribution *table, const LitImager *lit, const ScanList *scans,
                     lid_error *error)
{
    bool has_frame = lit->frame->values != NULL;
    Distribution on = lit->imager->on;
    Distribution off = lit->imager->off;
    on.scans = off.scans = *scans;
    Distribution fine = {0};
    if (has_frame && !create_frame_nodes(&fine, lit->imager, error)) {
        return false;
    }
    /* The other two give only their nodes. */
    const Addend addends[] = {
        {&on, lit->weight}, {has_frame ? &off : NULL, 0}, {fine.cd ? &fine : NULL, 0}};
    bool ok = tables_sum(table, addends_of(addends, COUNT_OF(addends)), &(Fidelity){0}, error) &&
              (!has_frame || show_frame(table, lit, error));
    distribution_free(&fine);
    return ok;
}
