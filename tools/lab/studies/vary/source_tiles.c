#include "tools/lab/studies/vary/source_tiles.h"

#include "base/maths.h"
#include "photometry/bounds.h"
#include "photometry/resample.h"
#include "tools/lab/studies/vary/even_veil.h"

#include <float.h>

#include <stdlib.h>
#include <string.h>

#define MOST_BYTES 4e9 /* a choice, stated in lidpack-vary(1) */

enum {
    FEW_SOURCES = 500, /* so many are kept exactly */
    SOURCES_AT_ONCE = 32
};

/* One source's light on the nodes of some whole tiles of the table. */
typedef struct Patch {
    Distribution table;
    TileBox box;
} Patch;

/* All of one source's light. A tile has either an even veil or a part of a patch. */
typedef struct SourceLight {
    TileBox box;    /* round all of it */
    float *veil_cd; /* see even_veil_find; NULL if none was sought */
    LIST_OF(Patch) patches;
} SourceLight;

typedef struct Reader {
    alignas(128) Coder coder; /* in a cache line of its own, or threads slow each other down */
    LabBeam *alone;           /* a beam of one source */
    Distribution unpacked;
} Reader;

/* Threads read a group of sources, which then go into the tiles in their order. */
typedef struct Reading {
    Reader readers[MAX_WORKERS];
    const SourceTiles *tiles;
    const LabBeam *beam;
    const float *flux_weights;
    size_t first_lit;
    SourceLight lights[SOURCES_AT_ONCE];
} Reading;

static size_t tiles_for(size_t nodes)
{
    return (nodes + TILE_SIDE - 1) / TILE_SIDE;
}

static bool has_faint_light(const SourceTiles *tiles)
{
    return tiles->sources.count > FEW_SOURCES;
}

static Axis axis_of_tiles(Axis axis, size_t first_tile, size_t count)
{
    size_t end = MIN((first_tile + count) * TILE_SIDE, axis.count);
    return (Axis){axis.deg + first_tile * TILE_SIDE, end - first_tile * TILE_SIDE};
}

/* The last tile may be one node wide, but a table needs two angles. The second is past the edge of
 * the beam's table, so it stays dark. */
static Axis with_two_angles(Axis axis, double room_deg[static 2])
{
    room_deg[0] = axis.deg[0];
    room_deg[1] = axis.deg[0] + 1;
    return axis.count > 1 ? axis : (Axis){room_deg, 2};
}

static bool resample_patch(SourceLight *light, TileBox box, const Distribution *whole,
                           const Distribution *source, lid_error *error)
{
    if (!LIST_PUSH(light->patches, (Patch){.box = box})) {
        return lid_fail_memory(error);
    }
    Distribution *table = &light->patches.items[light->patches.count - 1].table;
    Axis h = axis_of_tiles(whole->h, box.first_column, box.columns);
    Axis v = axis_of_tiles(whole->v, box.first_row, box.rows);
    Distribution nodes = {whole->geometry, whole->orientation, with_two_angles(h, (double[2]){}),
                          with_two_angles(v, (double[2]){})};
    return distribution_create_like(table, &nodes, error) &&
           distribution_add(table, source, 1, error);
}

/* Makes a patch of each run of tiles that have no even veil. */
static bool resample_beside_veil(SourceLight *light, const Distribution *whole,
                                 const Distribution *source, lid_error *error)
{
    TileBox box = light->box;
    bool ok = true;
    for (size_t row = 0; ok && row < box.rows; row++) {
        const float *veil_cd = light->veil_cd + row * box.columns;
        for (size_t end = 0; ok && end < box.columns; end++) {
            size_t first = end;
            while (end < box.columns && isnan(veil_cd[end])) {
                end++;
            }
            TileBox run = {box.first_column + first, box.first_row + row, end - first, 1};
            ok = run.columns == 0 || resample_patch(light, run, whole, source, error);
        }
    }
    return ok;
}

static bool source_light_create(SourceLight *light, const SourceTiles *tiles,
                                const Distribution *source, lid_error *error)
{
    const Distribution *whole = tiles->table;
    NodeRange range;
    if (!distribution_nodes_around(whole, distribution_window(source), &range)) {
        return true;
    }
    TileBox box = {range.first_x / TILE_SIDE, range.first_y / TILE_SIDE};
    box.columns = tiles_for(range.last_x + 1) - box.first_column;
    box.rows = tiles_for(range.last_y + 1) - box.first_row;
    light->box = box;
    if (!has_faint_light(tiles) || whole->geometry != source->geometry ||
        !orientation_equal(whole->orientation, source->orientation)) {
        return resample_patch(light, box, whole, source, error);
    }
    light->veil_cd = malloc(box.columns * box.rows * sizeof *light->veil_cd);
    if (!light->veil_cd || !even_veil_find(light->veil_cd, tiles, box, source)) {
        return lid_fail_memory(error);
    }
    return resample_beside_veil(light, whole, source, error);
}

static void source_light_free(SourceLight *light)
{
    for (size_t i = 0; i < light->patches.count; i++) {
        distribution_free(&light->patches.items[i].table);
    }
    free(light->patches.items);
    free(light->veil_cd);
    *light = (SourceLight){};
}

static const Distribution *table_of_beam_alone(const Reading *reading, Reader *reader,
                                               size_t source, lid_error *error)
{
    if (!reader->alone && !(reader->alone = beam_copy(reading->beam, error))) {
        return NULL;
    }
    float *weights = beam_edit_weights(reader->alone, "");
    memset(weights, 0, reading->beam->lamp->sources.count * sizeof *weights);
    weights[source] = reading->beam->weights[source];
    return beam_table(reader->alone, error);
}

/* A beam looks through all its sources to make a table. So one that is a plain measurement is
 * unpacked without a beam, or the time would grow with the square of their number. */
static const Distribution *table_of_source(const Reading *reading, Reader *reader, size_t source,
                                           lid_error *error)
{
    const Lamp *lamp = reading->beam->lamp;
    if (reading->beam->uses_cookies || lamp->sources.items[source].imager) {
        return table_of_beam_alone(reading, reader, source, error);
    }
    Distribution *table = &reader->unpacked;
    distribution_free(table);
    if (!lamp_read_source(lamp, source, &reader->coder, table, error)) {
        return NULL;
    }
    float weight = reading->flux_weights[source];
    for (size_t i = 0, count = distribution_size(table); i < count; i++) {
        table->cd[i] *= weight;
    }
    return table;
}

static bool read_light(void *context, size_t number, int worker, lid_error *error)
{
    Reading *reading = context;
    size_t source = reading->tiles->sources.items[reading->first_lit + number];
    const Distribution *table = table_of_source(reading, &reading->readers[worker], source, error);
    return table && source_light_create(&reading->lights[number], reading->tiles, table, error);
}

/* Gives the tile's peak. Nodes beyond the table's edge stay as they are. */
static float copy_tile(float cd[static TILE_NODES], const Distribution *table, size_t column,
                       size_t row)
{
    size_t width = MIN(table->h.count - column * TILE_SIDE, (size_t)TILE_SIDE);
    size_t height = MIN(table->v.count - row * TILE_SIDE, (size_t)TILE_SIDE);
    float peak_cd = 0;
    for (size_t y = 0; y < height; y++) {
        const float *values = table->cd + (row * TILE_SIDE + y) * table->h.count;
        for (size_t x = 0; x < width; x++) {
            cd[y * TILE_SIDE + x] = values[column * TILE_SIDE + x];
            peak_cd = MAX(peak_cd, cd[y * TILE_SIDE + x]);
        }
    }
    return peak_cd;
}

/* The sum of the source's share of each node's light, or NaN if it is not faint. */
static float faint_amount(const SourceShare *share, const float whole_cd[static TILE_NODES])
{
    /* Each column has its own sum, which the compiler can keep in vectors. */
    float amounts[TILE_SIDE] = {};
    int bright_count = 0;
    for (size_t k = 0; k < TILE_NODES; k++) {
        bright_count += share->cd[k] > FAINT_SHARE * whole_cd[k];
    }
    if (bright_count > 0) {
        return NAN;
    }
    for (size_t start = 0; start < TILE_NODES; start += TILE_SIDE) {
        for (size_t x = 0; x < TILE_SIDE; x++) {
            amounts[x] += share->cd[start + x] / (whole_cd[start + x] + FLT_MIN);
        }
    }
    float amount = 0;
    for (size_t x = 0; x < TILE_SIDE; x++) {
        amount += amounts[x];
    }
    return amount;
}

static bool add_amount(FaintLight *faint, size_t lit, float amount)
{
    faint->first_lit = faint->amounts.count > 0 ? faint->first_lit : lit;
    while (faint->first_lit + faint->amounts.count < lit) {
        if (!LIST_PUSH(faint->amounts, 0)) {
            return false;
        }
    }
    faint->whole_amount += amount;
    return LIST_PUSH(faint->amounts, amount);
}

static Tile *tile_in_box(SourceTiles *tiles, TileBox box, size_t column, size_t row)
{
    return &tiles->tiles[(box.first_row + row) * tiles->columns + box.first_column + column];
}

static bool add_share(const SourceTiles *tiles, Tile *tile, const SourceShare *share)
{
    float amount = has_faint_light(tiles) ? faint_amount(share, tile->cd) : NAN;
    if (isnan(amount)) {
        return LIST_PUSH(tile->shares, *share);
    }
    for (size_t k = 0; k < TILE_NODES; k++) {
        tile->faint.cd[k] += share->cd[k];
    }
    return add_amount(&tile->faint, share->lit, amount);
}

static bool add_patch(SourceTiles *tiles, const Patch *patch, size_t lit)
{
    bool ok = true;
    for (size_t row = 0; ok && row < patch->box.rows; row++) {
        for (size_t column = 0; ok && column < patch->box.columns; column++) {
            SourceShare share = {lit};
            ok = copy_tile(share.cd, &patch->table, column, row) == 0 ||
                 add_share(tiles, tile_in_box(tiles, patch->box, column, row), &share);
        }
    }
    return ok;
}

static bool add_even_veil(SourceTiles *tiles, const SourceLight *light, size_t lit)
{
    bool ok = true;
    for (size_t row = 0; ok && row < light->box.rows; row++) {
        for (size_t column = 0; ok && column < light->box.columns; column++) {
            float cd = light->veil_cd[row * light->box.columns + column];
            if (cd > 0) {
                Tile *tile = tile_in_box(tiles, light->box, column, row);
                tile->faint.even_cd += cd;
                ok = add_amount(&tile->faint, lit, cd * tile->amount_per_cd);
            }
        }
    }
    return ok;
}

static bool add_light(SourceTiles *tiles, const SourceLight *light, size_t lit)
{
    bool ok = !light->veil_cd || add_even_veil(tiles, light, lit);
    for (size_t i = 0; ok && i < light->patches.count; i++) {
        ok = add_patch(tiles, &light->patches.items[i], lit);
    }
    return ok;
}

static void spread_even_veils(SourceTiles *tiles)
{
    for (size_t i = 0; i < tiles->columns * tiles->rows; i++) {
        FaintLight *faint = &tiles->tiles[i].faint;
        for (size_t k = 0; faint->even_cd > 0 && k < TILE_NODES; k++) {
            faint->cd[k] += (float)faint->even_cd;
        }
    }
}

static double bytes_used(const SourceTiles *tiles)
{
    size_t bytes = 0;
    for (size_t i = 0; i < tiles->columns * tiles->rows; i++) {
        bytes += tiles->tiles[i].shares.count * sizeof(SourceShare) +
                 tiles->tiles[i].faint.amounts.count * sizeof(float);
    }
    return (double)bytes;
}

static bool read_shares(SourceTiles *tiles, Reading *reading, lid_error *error)
{
    const Lamp *lamp = reading->beam->lamp;
    Workers workers = lamp->workers;

    bool ok = true;
    while (ok && reading->first_lit < tiles->sources.count) {
        size_t count = MIN(tiles->sources.count - reading->first_lit, (size_t)SOURCES_AT_ONCE);
        ok = parallel_for((Workers){workers.count}, "", count, read_light, reading, error);
        for (SourceLight *light = reading->lights; light < reading->lights + count; light++) {
            ok = ok && (add_light(tiles, light, reading->first_lit) || lid_fail_memory(error));
            source_light_free(light);
            reading->first_lit++;
        }
        if (ok && bytes_used(tiles) > MOST_BYTES) {
            ok = lid_fail_as(LID_ERROR_LIMIT, error, lamp->path, 0,
                             "its lit sources need more than %.0f GB to be varied; crop them",
                             MOST_BYTES / 1e9);
        }
        if (ok && workers.progress) {
            workers.progress(workers.context, "Reading", reading->first_lit, tiles->sources.count);
        }
    }
    return ok;
}

static void cut_tile(Tile *tile, const Distribution *table, size_t column, size_t row)
{
    tile->peak_cd = copy_tile(tile->cd, table, column, row);
    tile->least_cd = tile->peak_cd;
    for (size_t y = 0; y < axis_of_tiles(table->v, row, 1).count; y++) {
        for (size_t x = 0; x < axis_of_tiles(table->h, column, 1).count; x++) {
            float cd = tile->cd[y * TILE_SIDE + x];
            tile->least_cd = MIN(tile->least_cd, cd);
            tile->amount_per_cd += cd > 0 ? 1 / cd : 0;
        }
    }
}

static void cut_table(SourceTiles *tiles)
{
    for (size_t i = 0; i < tiles->columns * tiles->rows; i++) {
        cut_tile(&tiles->tiles[i], tiles->table, i % tiles->columns, i / tiles->columns);
        if (tiles->tiles[i].peak_cd > tiles->tiles[tiles->brightest].peak_cd) {
            tiles->brightest = i;
        }
    }
}

bool source_tiles_create(SourceTiles *tiles, LabBeam *beam, bool needs_shares, lid_error *error)
{
    *tiles = (SourceTiles){beam_table(beam, error)};
    if (!tiles->table) {
        return false;
    }
    tiles->columns = tiles_for(tiles->table->h.count);
    tiles->rows = tiles_for(tiles->table->v.count);
    tiles->tiles = calloc(tiles->columns * tiles->rows, sizeof *tiles->tiles);
    bool ok = tiles->tiles != NULL;
    const float *flux_weights = beam_flux_weights(beam);
    for (size_t i = 0; ok && needs_shares && i < beam->lamp->sources.count; i++) {
        ok = !(flux_weights[i] > 0) || LIST_PUSH(tiles->sources, i);
    }
    if (!ok) {
        return lid_fail_memory(error);
    }
    cut_table(tiles);
    Reading reading = {.tiles = tiles, .beam = beam, .flux_weights = flux_weights};
    ok = read_shares(tiles, &reading, error);
    spread_even_veils(tiles);
    for (Reader *reader = reading.readers; reader < reading.readers + MAX_WORKERS; reader++) {
        coder_free(&reader->coder);
        beam_destroy(reader->alone);
        distribution_free(&reader->unpacked);
    }
    return ok;
}

void source_tiles_free(SourceTiles *tiles)
{
    for (size_t i = 0; tiles->tiles && i < tiles->columns * tiles->rows; i++) {
        free(tiles->tiles[i].shares.items);
        free(tiles->tiles[i].faint.amounts.items);
    }
    free(tiles->tiles);
    free(tiles->sources.items);
}
