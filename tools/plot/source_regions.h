/* Where each source of a lamp shines: the region in which it has at least half of its own peak. */
#ifndef LID_SOURCE_REGIONS_H
#define LID_SOURCE_REGIONS_H

#include "formats/lamp/beam.h"
#include "tools/plot/drawing/contours.h"

#define SOURCE_OUTLINE_SHARE 0.5

typedef struct SourceRegion {
    const char *name;
    double weight;
    Window window;  /* around the region */
    Angles middle;  /* of the region */
    Field shares;   /* of the peak, over the window; no values for a source without light */
    bool is_needed; /* the lamp does not pass without it */
} SourceRegion;

typedef struct SourceRegions {
    SourceRegion *sources;
    size_t count;
    bool tells_needed; /* the map is to show which are needed, and only the lit sources */
} SourceRegions;

/* The names stay the lamp's. Free the map whatever this returns. */
bool source_regions_create(SourceRegions *map, const LabBeam *beam, lid_error *error);
void source_regions_free(SourceRegions *map);

#endif
