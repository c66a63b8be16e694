#include "photometry/bounds.h"

#include <math.h>

/* A window in the table's own angles, cut to them, and where its corners lie among the nodes. */
typedef struct Cover {
    AxisPlace left, right, bottom, top;
} Cover;

static bool locate_ends(Axis axis, double low_deg, double high_deg, AxisPlace *low, AxisPlace *high)
{
    return axis_locate(axis, MAX(low_deg, axis_first_deg(axis)), low) &&
           axis_locate(axis, MIN(high_deg, axis_last_deg(axis)), high);
}

static bool find_cover(const Distribution *table, Window window, Cover *cover)
{
    Window own = window_in_axes(table->geometry, &table->orientation, window);
    return locate_ends(table->h, own.left_deg, own.right_deg, &cover->left, &cover->right) &&
           locate_ends(table->v, own.bottom_deg, own.top_deg, &cover->bottom, &cover->top);
}

static NodeRange range_of(Cover cover)
{
    return (NodeRange){cover.left.first, cover.right.first + 1, cover.bottom.first,
                       cover.top.first + 1};
}

bool distribution_nodes_around(const Distribution *table, Window window, NodeRange *range)
{
    Cover cover;
    if (!find_cover(table, window, &cover)) {
        return false;
    }
    *range = range_of(cover);
    return true;
}

static void widen_by_row(Bounds *bounds, const Distribution *table, NodeRange range, AxisPlace row)
{
    const float *lower = table->cd + row.first * table->h.count;
    const float *upper = lower + table->h.count;
    for (size_t x = range.first_x; x <= range.last_x; x++) {
        double cd = mix(lower[x], upper[x], row.share);
        bounds->low_cd = MIN(bounds->low_cd, cd);
        bounds->high_cd = MAX(bounds->high_cd, cd);
    }
}

/* A bilinear table has its extremes on its rows, or on the window's bottom and top edge. */
Bounds distribution_bounds(const Distribution *table, Window window)
{
    Bounds bounds = {INFINITY, -INFINITY};
    Cover cover;
    if (!find_cover(table, window, &cover)) {
        return bounds;
    }
    NodeRange range = range_of(cover);
    widen_by_row(&bounds, table, range, cover.bottom);
    for (size_t y = cover.bottom.first + 1; y <= cover.top.first; y++) {
        widen_by_row(&bounds, table, range, (AxisPlace){y, 0});
    }
    if (cover.top.first != cover.bottom.first || cover.top.share != cover.bottom.share) {
        widen_by_row(&bounds, table, range, cover.top);
    }
    return bounds;
}

bool distribution_covers_window(const Distribution *table, Window window)
{
    return window_holds_all(distribution_own_window(table),
                            window_in_axes(table->geometry, &table->orientation, window)) &&
           (table->scans.count == 0 || scans_cover_window(&table->scans, window));
}
