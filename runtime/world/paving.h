/* The surface of every lane, cut into triangles. The picture draws these triangles, lines of sight
 * are tested against them, and the land is fitted below them, so all three agree. */
#ifndef LID_PAVING_H
#define LID_PAVING_H

#include "world/roads/road.h"
#include "world/roads/space.h"

typedef struct PavingPoint {
    Vec3d place_m;
    double s_m, t_m;
} PavingPoint;

/* One lane of one section, as a grid of points. Rows follow growing s, and columns growing t. All
 * lanes of a section have the same rows, and follow each other from right to left. */
typedef struct LaneGrid {
    const Roadway *road;
    const LaneSection *section;
    const Lane *lane;
    size_t first_point, row_count, column_count;
} LaneGrid;

typedef struct Paving {
    LIST_OF(LaneGrid) grids;
    LIST_OF(PavingPoint) points;
} Paving;

/* The corners of a grid's cell, anticlockwise from above. Its triangles are 0 1 2 and 0 2 3. */
typedef struct Slab {
    Vec3d corners_m[4];
} Slab;

/* Returns false when out of memory. Call paving_free in either case. */
bool paving_build(Paving *paving, const RoadNetwork *network);
void paving_free(Paving *paving);

/* Adds a part of a section, with a row at each of the stations. */
bool paving_add_section(Paving *paving, const Roadway *road, const LaneSection *section,
                        const Stations *stations);

static inline const PavingPoint *paving_point(const Paving *paving, const LaneGrid *grid,
                                              size_t row, size_t column)
{
    return &paving->points.items[grid->first_point + row * grid->column_count + column];
}

/* The cell that starts at this point of a grid with `column_count` columns. */
static inline Slab slab_from(const PavingPoint *first, size_t column_count)
{
    return (Slab){{first[0].place_m, first[column_count].place_m, first[column_count + 1].place_m,
                   first[1].place_m}};
}

#endif
