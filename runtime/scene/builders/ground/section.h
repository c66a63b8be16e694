/* A lane section's paving, with what its lanes and its edges need to know of each row. */
#ifndef LID_SECTION_H
#define LID_SECTION_H

#include "scene/builders/base/chunks.h"
#include "world/land.h"

typedef struct SectionRow {
    RoadCut cut;
    RoadCut before, after; /* close by, for the surface's normal */
    /* The rest holds from this row to the next. */
    RoadCut middle;
    bool is_deck; /* high above the land, as on a bridge */
} SectionRow;

typedef struct PavedSection {
    Chunks *chunks;
    const Paving *paving;
    const Land *land; /* NULL on the plain of the built-in road */
    const LaneGrid *grids;
    size_t grid_count;
    const SectionRow *rows;
    size_t row_count;
} PavedSection;

/* All lanes of a row go into one chunk, so that no crack opens between them. */
static inline Chunk *section_chunk(const PavedSection *section, size_t row)
{
    return chunks_at(section->chunks, section->rows[row].middle.axes.origin_m);
}

/* The s from which a mesh that starts at this row counts its `along_m`. */
static inline double section_pattern_start_m(const PavedSection *section, size_t row)
{
    return floor(section->rows[row].cut.s_m / ROAD_PATTERN_M) * ROAD_PATTERN_M;
}

/* From 0 to 1, and different for each section, to order surfaces that lie in one plane. Multiples
 * of the golden ratio never repeat, and those of near numbers lie far apart. */
static inline double section_rank(const PavedSection *section)
{
    return fmod((double)(section->grids - section->paving->grids.items) * 0.6180339887, 1);
}

/* Whether it is a shoulder so wide that it stands for the land beside the road. */
bool lane_is_too_wide(const PavedSection *section, const LaneGrid *grid);

/* The lanes' surfaces, with their marks. */
void lanes_add(const PavedSection *section);

/* Kerbs between the lanes, and beside them verges down to the land, or the sides of a bridge. */
void edges_add(const PavedSection *section);

#endif
