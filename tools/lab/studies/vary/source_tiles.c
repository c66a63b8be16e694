#include "tools/lab/studies/vary/source_tiles.h"

#include "base/maths.h"
#include "photometry/bounds.h"
#include "photometry/resample.h"

#include <stdlib.h>
#include <string.h>

#define MOST_BYTES 4e9 /* a choice, stated in lidpack-vary(1) */

#define FAINT_SHARE 1e-3f

enum {
    FEW_SOURCES = 500, /* so many are kept exactly */
    SOURCES_AT_ONCE = 32
};

/* One source's light on the nodes of some whole tiles of the table. */
typedef struct Patch {
    Distribution table; /* has no values if the source lies outside */
    size_t first_column, first_row;
} Patch;

/* Threads read a group of sources, which then go into the tiles in their order. */
typedef struct Reading {
    const SourceTiles *tiles;
    const LabBeam *beam;
    LabBeam *alone[MAX_WORKERS]; /* each thread's beam of one source */
    size_t first_lit;
    Patch patches[SOURCES_AT_ONCE];
} Reading;

static size_t tiles_for(size_t nodes)
{
    return (nodes + TILE_SIDE - 1) / TILE_SIDE;
}

static Axis axis_of_tiles(Axis axis, size_t first_tile, size_t last_node)
{
    size_t end = MIN(tiles_for(last_node + 1) * TILE_SIDE, axis.count);
    return (Axis){axis.deg + first_tile * TILE_SIDE, end - first_tile * TILE_SIDE};
}

static bool patch_create(Patch *patch, const Distribution *whole, const Distribution *source,
                         lid_error *error)
{
    NodeRange range;
    if (!distribution_nodes_around(whole, distribution_window(source), &range)) {
        return true;
    }
    patch->first_column = range.first_x / TILE_SIDE;
    patch->first_row = range.first_y / TILE_SIDE;
    Distribution nodes = {whole->geometry, whole->orientation,
                          axis_of_tiles(whole->h, patch->first_column, range.last_x),
                          axis_of_tiles(whole->v, patch->first_row, range.last_y)};
    return distribution_create_like(&patch->table, &nodes, error) &&
           distribution_add(&patch->table, source, 1, error);
}

static bool read_patch(void *context, size_t number, int worker, lid_error *error)
{
    Reading *reading = context;
    LabBeam **alone = &reading->alone[worker];
    if (!*alone && !(*alone = beam_copy(reading->beam, error))) {
        return false;
    }
    size_t source = reading->tiles->sources.items[reading->first_lit + number];
    float *weights = beam_edit_weights(*alone, "");
    memset(weights, 0, reading->beam->lamp->sources.count * sizeof *weights);
    weights[source] = reading->beam->weights[source];
    const Distribution *table = beam_table(*alone, error);
    return table && patch_create(&reading->patches[number], reading->tiles->table, table, error);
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
    float amount = 0;
    for (size_t k = 0; k < TILE_NODES; k++) {
        if (share->cd[k] > FAINT_SHARE * whole_cd[k]) {
            return NAN;
        }
        amount += share->cd[k] > 0 ? share->cd[k] / whole_cd[k] : 0;
    }
    return amount;
}

static bool add_faint(FaintLight *faint, const SourceShare *share, float amount)
{
    faint->first_lit = faint->amounts.count > 0 ? faint->first_lit : share->lit;
    while (faint->first_lit + faint->amounts.count < share->lit) {
        if (!LIST_PUSH(faint->amounts, 0)) {
            return false;
        }
    }
    for (size_t k = 0; k < TILE_NODES; k++) {
        faint->cd[k] += share->cd[k];
    }
    faint->whole_amount += amount;
    return LIST_PUSH(faint->amounts, amount);
}

static bool add_share(SourceTiles *tiles, size_t column, size_t row, const SourceShare *share)
{
    Tile *tile = &tiles->tiles[row * tiles->columns + column];
    float amount = tiles->sources.count > FEW_SOURCES ? faint_amount(share, tile->cd) : NAN;
    return isnan(amount) ? LIST_PUSH(tile->shares, *share) : add_faint(&tile->faint, share, amount);
}

static bool add_patch(SourceTiles *tiles, const Patch *patch, size_t lit)
{
    bool ok = true;
    for (size_t row = 0; ok && row < tiles_for(patch->table.v.count); row++) {
        for (size_t column = 0; ok && column < tiles_for(patch->table.h.count); column++) {
            SourceShare share = {lit};
            ok = copy_tile(share.cd, &patch->table, column, row) == 0 ||
                 add_share(tiles, patch->first_column + column, patch->first_row + row, &share);
        }
    }
    return ok;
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
        ok = parallel_for((Workers){workers.count}, "", count, read_patch, reading, error);
        for (Patch *patch = reading->patches; patch < reading->patches + count; patch++) {
            ok = ok && (add_patch(tiles, patch, reading->first_lit) || lid_fail_memory(error));
            distribution_free(&patch->table);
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

static void cut_table(SourceTiles *tiles)
{
    for (size_t i = 0; i < tiles->columns * tiles->rows; i++) {
        tiles->tiles[i].peak_cd =
            copy_tile(tiles->tiles[i].cd, tiles->table, i % tiles->columns, i / tiles->columns);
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
    Reading reading = {tiles, beam};
    ok = read_shares(tiles, &reading, error);
    for (size_t i = 0; i < MAX_WORKERS; i++) {
        beam_destroy(reading.alone[i]);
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
