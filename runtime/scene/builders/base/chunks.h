/* What never moves is built once, in square chunks of the map. Each has an origin of its own, so
 * its vertices stay precise as floats, and a picture takes only the chunks near the car. */
#ifndef LID_CHUNKS_H
#define LID_CHUNKS_H

#include "scene/builders/base/site.h"

/* Larger chunks need fewer draw calls, but draw more vertices that are out of view. */
#define CHUNK_SIDE_M 128.0

typedef struct Chunk {
    Vec3d origin_m; /* the middle of its square */
    double reach_m; /* from there to its farthest vertex, seen from above */
    Model model;
} Chunk;

/* Zeroed at first. */
typedef struct Chunks {
    LIST_OF(Chunk) list;
    /* Once memory has run out, builders get this chunk, so that they need not check for failure. */
    Chunk spare;
    bool out_of_memory;
} Chunks;

/* The chunk that holds this point, which is added if it is new. The next call may move it. */
Chunk *chunks_at(Chunks *chunks, Vec3d point_m);

/* Call this once all is built. Returns false if memory ran out. */
bool chunks_finish(Chunks *chunks);
void chunks_free(Chunks *chunks);

/* Adds those within `sight_m` of `viewer`, which is the car's pose in the chunks' coordinates. */
void chunks_show(Chunks *chunks, Scene *scene, const WorldPose *viewer, double sight_m);

static inline vec3s chunk_point(const Chunk *chunk, Vec3d point_m)
{
    return vector_of(vec3d_sub(point_m, chunk->origin_m));
}

/* Builds in the coordinates of `pose`. */
MeshBuilder chunk_builder(Chunk *chunk, Part part, WorldPose pose);

#endif
