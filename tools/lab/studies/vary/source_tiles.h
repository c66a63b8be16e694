/* Each lit source's share of a beam, read once and kept in square tiles of the beam's table. A
 * beam with other fluxes is then the table plus a multiple of each share, tile by tile. */
#ifndef LID_SOURCE_TILES_H
#define LID_SOURCE_TILES_H

#include "formats/lamp/beam.h"

enum {
    TILE_SIDE = 8, /* in nodes */
    TILE_NODES = TILE_SIDE * TILE_SIDE
};

#define FAINT_SHARE 1e-3f

/* Whole tiles, side by side. */
typedef struct TileBox {
    size_t first_column, first_row;
    size_t columns, rows;
} TileBox;

typedef struct SourceShare {
    size_t lit; /* the source's place in SourceTiles.sources */
    float cd[TILE_NODES];
} SourceShare;

/* Each of a pixel lamp's thousands of sources veils the whole field, and their tiles would fill the
 * memory. So a source that gives less than a thousandth of a tile's light at every node keeps only
 * its amount, and is taken to have the shape of all such sources together. A lamp of few sources
 * has no faint light. */
typedef struct FaintLight {
    float cd[TILE_NODES];
    double even_cd; /* the part of that which is the same at every node; see even_veil.h */
    size_t first_lit;
    LIST_OF(float) amounts; /* from that source on: the sum of its share of each node's light */
    double whole_amount;
} FaintLight;

typedef struct Tile {
    LIST_OF(SourceShare) shares; /* of the sources that light it, in their order */
    FaintLight faint;
    float least_cd, peak_cd;
    float amount_per_cd;  /* of a source that gives the same light at every node */
    float cd[TILE_NODES]; /* of the whole beam */
} Tile;

typedef struct SourceTiles {
    const Distribution *table; /* the beam's own */
    LIST_OF(size_t) sources;   /* the lit ones */
    Tile *tiles;               /* row by row */
    size_t columns, rows;
    size_t brightest; /* the tile with the table's peak */
} SourceTiles;

/* The beam must stay as it is while the tiles are in use. Free them whatever this returns. Without
 * `needs_shares` no source is read or listed, which will do where only the aim varies. */
bool source_tiles_create(SourceTiles *tiles, LabBeam *beam, bool needs_shares, lid_error *error);
void source_tiles_free(SourceTiles *tiles);

#endif
