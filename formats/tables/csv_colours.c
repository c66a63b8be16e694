#include "formats/tables/csv_colours.h"

#include "base/maths.h"
#include "photometry/holes.h"

bool label_is_spelt(Span label, const char *words)
{
    char letters[16];
    size_t count = 0;
    for (size_t i = 0; i < label.size && count < sizeof letters; i++) {
        if (is_letter(label.start[i]) || is_digit(label.start[i])) {
            letters[count++] = label.start[i];
        }
    }
    return span_is_one_of((Span){letters, count}, words);
}

static float coordinate_of(const CsvTable *table, const CsvRow *row, size_t column)
{
    CellKind kind = row ? csv_kind(table, row, column) : (CellKind){0};
    bool is_number = cell_is_number(kind) && kind.suffix == SUFFIX_NONE;
    return is_number ? (float)CLAMP(csv_number(table, row, column), -1, 2) : NAN;
}

/* The nodes that have no colour. Instruments write blanks or zeros where it is too dark for them.
 */
typedef struct Gaps {
    size_t count, lit_count;
    size_t first_lit_line;
} Gaps;

static Gaps read_nodes(const CsvTable *cells, ColourColumns columns, const Distribution *table,
                       ColourMap *map)
{
    Gaps gaps = {.first_lit_line = SIZE_MAX};
    for (size_t i = 0; i < distribution_size(table); i++) {
        const CsvRow *row = columns.row_at[i];
        map->x.cd[i] = coordinate_of(cells, row, columns.x);
        map->y.cd[i] = coordinate_of(cells, row, columns.y);
        if (lid_xy_is_possible(colour_map_at(map, i))) {
            continue;
        }
        map->x.cd[i] = map->y.cd[i] = NAN;
        gaps.count++;
        if (row && table->cd[i] > 0) {
            gaps.lit_count++;
            gaps.first_lit_line = MIN(gaps.first_lit_line, row->line);
        }
    }
    return gaps;
}

static bool may_fill(CsvScan *scan, Gaps gaps, size_t node_count)
{
    Reading *reading = scan->reading;
    if (reading->raw) {
        reading_warn(reading, csv_scan_header_line(scan),
                     "passed over the colours, which a dark scan or an imager's scan cannot have");
        return false;
    }
    if (gaps.count == node_count) {
        reading_warn(reading, csv_scan_header_line(scan),
                     "passed over the colours: no row has an x and y of CIE 1931");
        return false;
    }
    if (gaps.lit_count > 0 && !reading->options->fill_holes) {
        reading_warn(reading, gaps.first_lit_line,
                     "passed over the colours: this row has light, but no x and y of CIE 1931 (%zu "
                     "rows are so); --fill-holes interpolates them",
                     gaps.lit_count);
        return false;
    }
    if (gaps.lit_count > 0) {
        reading_warn(reading, gaps.first_lit_line, "filled %zu missing colours of %zu",
                     gaps.lit_count, node_count);
    }
    return true;
}

/* Gives a table of x or y the same treatment as the candela: csv_scan_finish may unwrap or mirror
 * its angles. The warnings are discarded, since finishing the candela gives the same ones. */
static bool finish_raw(CsvScan *scan, Distribution *coordinate)
{
    Reading *reading = scan->reading;
    Lamp discarded = {0};
    Distribution finished = {0};
    Reading raw = *reading;
    raw.lamp = &discarded;
    raw.raw = &finished;
    scan->reading = &raw;
    bool ok = csv_scan_finish(scan, span_of(""), coordinate, 0);
    scan->reading = reading;
    lamp_free(&discarded);
    distribution_free(coordinate);
    *coordinate = finished;
    return ok;
}

/* Between C planes that leave a gap, finishing adds dark nodes. Any colour serves for those. */
static void colour_added_nodes(ColourMap *map)
{
    for (size_t i = 0; i < distribution_size(&map->x); i++) {
        if (!lid_xy_is_possible(colour_map_at(map, i))) {
            map->x.cd[i] = map->y.cd[i] = 1.0f / 3;
        }
    }
}

bool csv_colours_read(CsvScan *scan, ColourColumns columns, const Distribution *table,
                      ColourMap *map)
{
    lid_error *error = scan->reading->error;
    if (!distribution_create_on(&map->x, table->h, table->v, error) ||
        !distribution_create_on(&map->y, table->h, table->v, error)) {
        return false;
    }
    Gaps gaps = read_nodes(&scan->table, columns, table, map);
    if (!may_fill(scan, gaps, distribution_size(table))) {
        colour_map_free(map);
        return true;
    }
    bool ok = (gaps.count == 0 || (distribution_fill_holes(&map->x, error) &&
                                   distribution_fill_holes(&map->y, error))) &&
              finish_raw(scan, &map->x) && finish_raw(scan, &map->y);
    if (ok) {
        colour_added_nodes(map);
    }
    return ok;
}
