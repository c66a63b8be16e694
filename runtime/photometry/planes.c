#include "photometry/planes.h"

#include "base/maths.h"

#include <string.h>

typedef struct Column {
    double h_deg;
    const float *cd; /* NULL: dark */
} Column;

typedef LIST_OF(Column) Columns;

/* Labs vary their step gradually, and may omit a plane or two. So a step counts as an unmeasured
 * gap only if it is wider than this, and GAP_RATIO times both of its neighbours. These are
 * heuristics: no standard defines a gap. */
#define WIDEST_SURE_STEP_DEG 45
#define GAP_RATIO 3
/* The lower ratio for a step of 180° or more, and for the step from the last plane back to the
 * first. */
#define CLOSING_RATIO 1.5

static double step_after_deg(Axis c, size_t plane)
{
    return (plane + 1 < c.count ? c.deg[plane + 1] : c.deg[0] + 360) - c.deg[plane];
}

static double widest_step_deg(Axis c)
{
    double widest_deg = 0;
    for (size_t i = 0; i + 1 < c.count; i++) {
        widest_deg = fmax(widest_deg, step_after_deg(c, i));
    }
    return widest_deg;
}

bool planes_leave_gap_after(const PlaneSet *planes, size_t plane)
{
    Axis c = planes->c;
    double step_deg = step_after_deg(c, plane);
    if (planes->symmetry != SYMMETRY_NONE || step_deg <= SAME_ANGLE_DEG) {
        return false;
    }
    if (plane + 1 == c.count && step_deg > CLOSING_RATIO * widest_step_deg(c)) {
        return true;
    }
    /* C360 and C0 are the same plane, so no step lies between them. */
    size_t steps = c.count - (step_after_deg(c, c.count - 1) <= SAME_ANGLE_DEG);
    double beside_deg = fmax(step_after_deg(c, (plane + 1) % steps),
                             step_after_deg(c, (plane + steps - 1) % steps));
    return step_deg > WIDEST_SURE_STEP_DEG &&
           step_deg > (step_deg >= 180 ? CLOSING_RATIO : GAP_RATIO) * beside_deg;
}

/* Puts a plane at its H in [-180, 180). The list has room. */
static void add_plane(Columns *columns, double c_deg, const float *cd)
{
    double h_deg = round(-c_deg * 1e9) / 1e9;
    h_deg -= 360 * floor((h_deg + 180) / 360);
    columns->items[columns->count++] = (Column){round(h_deg * 1e9) / 1e9 + 0.0, cd};
}

static void add_plane_and_mirrors(Columns *columns, Symmetry symmetry, double c_deg,
                                  const float *cd)
{
    if (symmetry == SYMMETRY_ROTATIONAL) {
        c_deg = 0;
    }
    add_plane(columns, c_deg, cd);
    if (symmetry == SYMMETRY_C0_C180 || symmetry == SYMMETRY_QUADRANT) {
        add_plane(columns, 360 - c_deg, cd);
    }
    if (symmetry == SYMMETRY_C90_C270 || symmetry == SYMMETRY_QUADRANT) {
        add_plane(columns, 180 - c_deg, cd);
    }
    if (symmetry == SYMMETRY_QUADRANT || symmetry == SYMMETRY_ROTATIONAL) {
        add_plane(columns, 180 + c_deg, cd);
    }
}

static void add_all_planes(Columns *columns, const PlaneSet *planes)
{
    size_t run = planes->gamma.count;
    for (size_t i = 0; i < planes->c.count; i++) {
        double c_deg = planes->c.deg[i];
        const float *cd = planes->cd + i * run;
        if (c_deg >= axis_first_deg(planes->c) + 360 - SAME_ANGLE_DEG) {
            /* C360 was measured apart from C0. Where they differ, both are kept. */
            if (memcmp(cd, planes->cd, run * sizeof *cd) != 0) {
                add_plane(columns, c_deg - JUMP_WIDTH_DEG, cd);
            }
        } else {
            add_plane_and_mirrors(columns, planes->symmetry, c_deg, cd);
        }
        if (planes_leave_gap_after(planes, i)) {
            add_plane(columns, c_deg + JUMP_WIDTH_DEG, NULL);
            add_plane(columns, planes->c.deg[(i + 1) % planes->c.count] - JUMP_WIDTH_DEG, NULL);
        }
    }
}

static int compare_columns(const void *a, const void *b)
{
    return compare_doubles(&((const Column *)a)->h_deg, &((const Column *)b)->h_deg);
}

/* A plane that lies in the mirror plane appears twice, so duplicates are removed. */
static void sort_and_drop_repeats(Columns *columns)
{
    qsort(columns->items, columns->count, sizeof *columns->items, compare_columns);
    size_t kept = 1;
    for (size_t i = 1; i < columns->count; i++) {
        if (columns->items[i].h_deg > columns->items[kept - 1].h_deg + SAME_ANGLE_DEG) {
            columns->items[kept++] = columns->items[i];
        }
    }
    columns->count = kept;
}

static float column_cd(Column column, size_t y)
{
    return column.cd ? column.cd[y] : 0;
}

/* The table runs from -180 to 180, so the plane behind stands at both ends. */
static bool fill_table(const Columns *columns, Axis gamma, Distribution *table, lid_error *error)
{
    Column first = columns->items[0];
    Column last = columns->items[columns->count - 1];
    size_t lead = first.h_deg > -180 + SAME_ANGLE_DEG ? 1 : 0;
    size_t width = lead + columns->count + 1;
    if (!distribution_create(table, width, gamma.count, error)) {
        return false;
    }
    table->h.deg[0] = -180;
    table->h.deg[width - 1] = 180;
    for (size_t x = 0; x < columns->count; x++) {
        table->h.deg[lead + x] = columns->items[x].h_deg;
    }
    double share_behind = (180 - last.h_deg) / (first.h_deg + 360 - last.h_deg);
    for (size_t y = 0; y < gamma.count; y++) {
        table->v.deg[y] = round((gamma.deg[y] - 90) * 1e9) / 1e9 + 0.0;
        float *row = table->cd + y * width;
        row[0] = (float)mix(column_cd(last, y), column_cd(first, y), share_behind);
        row[width - 1] = row[0];
        for (size_t x = 0; x < columns->count; x++) {
            row[lead + x] = column_cd(columns->items[x], y);
        }
    }
    return true;
}

bool planes_expand(const PlaneSet *planes, Distribution *table, lid_error *error)
{
    Columns columns = {.items = calloc(4 * planes->c.count + 2, sizeof(Column))};
    if (!columns.items) {
        return lid_fail_memory(error);
    }
    add_all_planes(&columns, planes);
    sort_and_drop_repeats(&columns);
    bool ok = fill_table(&columns, planes->gamma, table, error);
    free(columns.items);
    return ok;
}
