#include "formats/lamp/sums/table_pile.h"

#include "base/maths.h"
#include "photometry/resample.h"

#include <assert.h>
#include <string.h>

VECTORISED static void scale_values(float *cd, size_t count, float weight)
{
    for (size_t i = 0; i < count; i++) {
        cd[i] *= weight;
    }
}

static bool add_with_scans(Distribution *sum, const Distribution *table, float weight,
                           lid_error *error)
{
    return distribution_add(sum, table, weight, error) &&
           distribution_list_scans(table, &sum->scans, error);
}

bool pile_add(TablePile *pile, Distribution *table, float weight, lid_error *error)
{
    assert(pile->items || pile->capacity == 0);
    Distribution *top = pile->count > 0 ? &pile->items[pile->count - 1] : NULL;
    bool ok = table->scans.count > 0 || distribution_list_scans(table, &table->scans, error);
    if (ok && top && distribution_same_nodes(top, table)) {
        ok = add_with_scans(top, table, weight, error);
    } else if (ok) {
        if (weight != 1) {
            scale_values(table->cd, distribution_size(table), weight);
        }
        if (LIST_PUSH(*pile, *table)) {
            *table = (Distribution){0};
            return true;
        }
        ok = lid_fail_memory(error);
    }
    distribution_free(table);
    return ok;
}

static bool have_same_edges(const Distribution *a, const Distribution *b)
{
    return a->geometry == b->geometry && orientation_equal(a->orientation, b->orientation) &&
           window_sides_apart(distribution_own_window(a), distribution_own_window(b)) == 0;
}

/* Both rise, so they are merged in one walk, with no sorting. The list's own angles first move up
 * to make room. False when memory runs out. */
static bool merge_angles(AngleList *list, Axis axis)
{
    if (!LIST_RESERVE(*list, axis.count) || !list->items) {
        return false;
    }
    const double *known =
        memmove(list->items + axis.count, list->items, list->count * sizeof *list->items);
    const double *known_end = known + list->count;
    const double *added = axis.deg;
    const double *added_end = added + axis.count;
    size_t count = 0;
    while (known < known_end || added < added_end) {
        bool takes_known = added == added_end || (known < known_end && *known <= *added);
        double angle_deg = takes_known ? *known++ : *added++;
        if (count == 0 || angle_deg > list->items[count - 1] + SAME_ANGLE_DEG) {
            list->items[count++] = angle_deg;
        }
    }
    list->count = count;
    return true;
}

/* Creates a table of zeros with a node on every angle of the tables, or none if they are better
 * left apart. */
static bool create_merged(Distribution *merged, const Distribution *tables, size_t count,
                          lid_error *error)
{
    size_t nodes_apart = 0;
    for (size_t i = 0; i < count; i++) {
        nodes_apart += distribution_size(&tables[i]);
    }
    AngleList h = {0};
    AngleList v = {0};
    bool ok = true;
    bool suits = true;
    for (size_t i = 0; ok && suits && i < count; i++) {
        ok = (merge_angles(&h, tables[i].h) && merge_angles(&v, tables[i].v)) ||
             lid_fail_memory(error);
        suits = have_same_edges(&tables[0], &tables[i]) &&
                MAX(h.count, v.count) <= MAX_AXIS_ANGLES &&
                (uint64_t)h.count * v.count <= MIN(nodes_apart, (size_t)MAX_SOURCE_VALUES);
    }
    if (ok && suits) {
        Distribution outline = {
            tables[0].geometry, tables[0].orientation, {h.items, h.count}, {v.items, v.count}};
        ok = distribution_create_like(merged, &outline, error);
    }
    free(h.items);
    free(v.items);
    return ok;
}

static void drop_tables(TablePile *pile, size_t first)
{
    while (pile->count > first) {
        distribution_free(&pile->items[--pile->count]);
    }
}

bool pile_merge(TablePile *pile, size_t first, lid_error *error)
{
    Distribution merged = {0};
    bool ok = first + 2 > pile->count ||
              create_merged(&merged, pile->items + first, pile->count - first, error);
    for (size_t i = first; ok && merged.cd && i < pile->count; i++) {
        ok = add_with_scans(&merged, &pile->items[i], 1, error);
    }
    if (ok && merged.cd) {
        drop_tables(pile, first);
        pile->items[pile->count++] = merged;
    } else {
        distribution_free(&merged);
    }
    return ok;
}

size_t pile_bytes(const TablePile *pile)
{
    size_t bytes = 0;
    for (size_t i = 0; i < pile->count; i++) {
        const Distribution *table = &pile->items[i];
        bytes += sizeof *table + distribution_size(table) * sizeof *table->cd +
                 (table->h.count + table->v.count) * sizeof *table->h.deg +
                 table->scans.capacity * sizeof *table->scans.items;
    }
    return bytes;
}

void pile_free(TablePile *pile)
{
    drop_tables(pile, 0);
    free(pile->items);
    *pile = (TablePile){0};
}
