#include "tools/lab/studies/vary/even_veil.h"

#include "base/maths.h"

#include <stdlib.h>

#define MOST_UNEVENNESS 1.1f /* a choice: the most light round a tile over the least */

/* Where a column or a row of tiles lies among the source's own nodes. */
typedef struct Stretch {
    bool is_inside;
    size_t first, last; /* the nodes that enclose it */
    AxisPlace middle;
} Stretch;

/* One of the source's columns, within a row of tiles. */
typedef struct Slice {
    float least_cd, most_cd, middle_cd;
} Slice;

static Stretch stretch_of_tile(Axis whole, size_t tile, Axis own)
{
    double low_deg = whole.deg[tile * TILE_SIDE];
    double high_deg = whole.deg[MIN((tile + 1) * TILE_SIDE, whole.count) - 1];
    AxisPlace low;
    AxisPlace high;
    AxisPlace middle;
    if (!axis_locate(own, low_deg, &low) || !axis_locate(own, high_deg, &high) ||
        !axis_locate(own, (low_deg + high_deg) / 2, &middle)) {
        return (Stretch){.is_inside = false};
    }
    return (Stretch){true, low.first, high.first + 1, middle};
}

static void cut_slices(Slice *slices, const Distribution *source, Stretch rows)
{
    size_t width = source->h.count;
    const float *below_middle = source->cd + rows.middle.first * width;
    for (size_t x = 0; x < width; x++) {
        float cd = (float)mix(below_middle[x], below_middle[width + x], rows.middle.share);
        slices[x] = (Slice){cd, cd, cd};
    }
    for (size_t y = rows.first; y <= rows.last; y++) {
        for (size_t x = 0; x < width; x++) {
            slices[x].least_cd = MIN(slices[x].least_cd, source->cd[y * width + x]);
            slices[x].most_cd = MAX(slices[x].most_cd, source->cd[y * width + x]);
        }
    }
}

static float veil_of_tile_cd(const Tile *tile, const Slice *slices, const Stretch *columns)
{
    float least_cd = INFINITY;
    float most_cd = 0;
    for (size_t x = columns->first; x <= columns->last; x++) {
        least_cd = MIN(least_cd, slices[x].least_cd);
        most_cd = MAX(most_cd, slices[x].most_cd);
    }
    if (most_cd > MOST_UNEVENNESS * least_cd || most_cd > FAINT_SHARE * tile->least_cd) {
        return NAN;
    }
    const Slice *left = &slices[columns->middle.first];
    return (float)mix(left[0].middle_cd, left[1].middle_cd, columns->middle.share);
}

bool even_veil_find(float *veil_cd, const SourceTiles *tiles, TileBox box,
                    const Distribution *source)
{
    Stretch *columns = calloc(box.columns, sizeof *columns);
    Slice *slices = calloc(source->h.count, sizeof *slices);
    bool ok = columns && slices;
    for (size_t x = 0; ok && x < box.columns; x++) {
        columns[x] = stretch_of_tile(tiles->table->h, box.first_column + x, source->h);
    }
    for (size_t y = 0; ok && y < box.rows; y++) {
        Stretch rows = stretch_of_tile(tiles->table->v, box.first_row + y, source->v);
        if (rows.is_inside) {
            cut_slices(slices, source, rows);
        }
        const Tile *row = &tiles->tiles[(box.first_row + y) * tiles->columns + box.first_column];
        for (size_t x = 0; x < box.columns; x++) {
            veil_cd[y * box.columns + x] = rows.is_inside && columns[x].is_inside
                                               ? veil_of_tile_cd(&row[x], slices, &columns[x])
                                               : NAN;
        }
    }
    free(slices);
    free(columns);
    return ok;
}
