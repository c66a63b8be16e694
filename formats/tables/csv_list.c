/* A CSV list: a row for each direction, with columns for H, V and one source or more. */
#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/csv_colours.h"
#include "formats/tables/csv_columns.h"
#include "photometry/jitter.h"

typedef struct List {
    CsvScan *scan;
    size_t line; /* of the header */
    Columns columns;
    LIST_OF(Angles) directions;
    AngleList h, v;
    const CsvRow **row_at; /* for each node; NULL where the scan has a hole */
} List;

static bool add_angle(AngleList *angles, double angle_deg)
{
    bool repeats = angles->count > 0 && angles->items[angles->count - 1] == angle_deg;
    return repeats || LIST_PUSH(*angles, angle_deg);
}

static bool gather_direction(List *list, const CsvRow *row)
{
    const CsvScan *scan = list->scan;
    Angles at = {0};
    return csv_scan_check_width(scan, row, list->columns.count) &&
           csv_scan_angle(scan, row, list->columns.h, ROLE_H, &at.h_deg) &&
           csv_scan_angle(scan, row, list->columns.v, ROLE_V, &at.v_deg) &&
           ((add_angle(&list->h, at.h_deg) && add_angle(&list->v, at.v_deg) &&
             LIST_PUSH(list->directions, at)) ||
            lid_fail_memory(scan->reading->error));
}

static bool gather_directions(List *list)
{
    const CsvScan *scan = list->scan;
    bool ok = true;
    for (size_t i = scan->data.first; ok && i < scan->data.end; i++) {
        const CsvRow *row = &scan->table.rows.items[i];
        ok = row->is_comment || gather_direction(list, row);
    }
    return ok;
}

static bool find_grid(List *list)
{
    Reading *reading = list->scan->reading;
    size_t rows = list->directions.count;
    Axis h = angle_list_to_axis(&list->h);
    Axis v = angle_list_to_axis(&list->v);
    double moved_deg = 0;
    if (!grid_remove_jitter(&h, &v, list->directions.items, rows, &moved_deg, reading->error)) {
        return false;
    }
    list->h.count = h.count;
    list->v.count = v.count;
    if (h.count < 2 || v.count < 2 || h.count * v.count > MOST_NODES_PER_READING * rows) {
        return reading_fail(reading, list->line,
                            "the %zu rows have %zu angles H and %zu angles V, which is no grid",
                            rows, h.count, v.count);
    }
    if (moved_deg > 0) {
        reading_warn(reading, list->line,
                     "the angles jitter by up to %.2g°, and are taken as a grid of %zu by %zu",
                     moved_deg, h.count, v.count);
    }
    bool is_x_y = has_word(list->columns.items[list->columns.h].label, "x");
    return csv_scan_doubt_counting(list->scan, h, v, is_x_y ? NAMED_X_Y : NAMED_H_V);
}

static bool place_rows(List *list)
{
    const CsvScan *scan = list->scan;
    Axis h = {list->h.items, list->h.count};
    Axis v = {list->v.items, list->v.count};
    list->row_at = calloc(h.count * v.count + 1, sizeof(CsvRow *));
    if (!list->row_at) {
        return lid_fail_memory(scan->reading->error);
    }
    const Angles *at = list->directions.items;
    for (size_t i = scan->data.first; i < scan->data.end; i++) {
        const CsvRow *row = &scan->table.rows.items[i];
        if (row->is_comment) {
            continue;
        }
        const CsvRow **place =
            &list->row_at[axis_nearest(v, at->v_deg) * h.count + axis_nearest(h, at->h_deg)];
        if (*place) {
            return reading_fail(scan->reading, row->line,
                                "%s = %g°, %s = %g° is repeated from line %zu",
                                reading_h_name(scan->reading), at->h_deg,
                                reading_v_name(scan->reading), at->v_deg, (*place)->line);
        }
        *place = row;
        at++;
    }
    return true;
}

static bool finish_in_colour(const List *list, Span name, Distribution *table, size_t hole_line)
{
    CsvScan *scan = list->scan;
    ColourColumns columns = {list->columns.cie_x, list->columns.cie_y, list->row_at};
    ColourMap map = {0};
    bool ok = columns.x == SIZE_MAX || csv_colours_read(scan, columns, table, &map);
    scan->reading->colours = map.x.cd ? &map : NULL;
    ok = ok && csv_scan_finish(scan, name, table, hole_line);
    scan->reading->colours = NULL;
    colour_map_free(&map);
    return ok;
}

static bool read_source(const List *list, size_t column, Span name)
{
    CsvScan *scan = list->scan;
    double cd_per_value = list->columns.items[column].cd_per_value;
    Distribution table;
    if (!distribution_create_on(&table, (Axis){list->h.items, list->h.count},
                                (Axis){list->v.items, list->v.count}, scan->reading->error)) {
        return reading_place_failure(scan->reading, list->line);
    }
    size_t line = list->line; /* for a missing row, that of the node before it */
    size_t hole_line = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < distribution_size(&table); i++) {
        const CsvRow *row = list->row_at[i];
        table.cd[i] = NAN;
        line = row ? row->line : line;
        ok = !row || csv_scan_value(scan, row, column, cd_per_value, &table.cd[i]);
        hole_line = hole_line == 0 && isnan(table.cd[i]) ? line : hole_line;
    }
    if (ok) {
        csv_scan_doubt_end(scan, column);
    }
    ok = ok && finish_in_colour(list, name, &table, hole_line);
    distribution_free(&table);
    return ok;
}

static bool read_sources(List *list)
{
    Reading *reading = list->scan->reading;
    if (list->columns.value != SIZE_MAX) {
        return read_source(list, list->columns.value, reading_name(reading));
    }
    for (size_t i = 0; i < reading->lamp->notes.count; i++) {
        reading->lamp->notes.items[i].source = -1;
    }
    for (size_t i = 0; i < list->columns.count; i++) {
        const Column *column = &list->columns.items[i];
        if (column->role == ROLE_OTHER &&
            !read_source(list, i, label_without_unit(column->label))) {
            return false;
        }
    }
    return true;
}

bool csv_list_read(CsvScan *scan)
{
    List list = {.scan = scan, .line = csv_scan_header_line(scan)};
    bool ok = csv_columns_find_angles(scan, &list.columns) && gather_directions(&list) &&
              find_grid(&list) && csv_columns_find_values(scan, &list.columns) &&
              place_rows(&list) && read_sources(&list);
    free(list.columns.items);
    free(list.directions.items);
    free(list.h.items);
    free(list.v.items);
    free(list.row_at);
    return ok;
}
