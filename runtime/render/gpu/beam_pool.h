/* A lamp's beams on the graphics card. Lights with the same weights share one, and a beam is
 * combined again only when its weights change. */
#ifndef LID_BEAM_POOL_H
#define LID_BEAM_POOL_H

#include "render/gpu/combine.h"

typedef enum Combiner {
    COMBINER_GL,
    COMBINER_CPU
} Combiner;
#define COMBINER_NAMES "gl|cpu"

typedef struct BeamPool BeamPool;

typedef struct Beam {
    BeamPool *pool;
    Target target;
    float *weights;
    uint64_t serial; /* changes with its contents; 0 while it has none */
    uint64_t frame;  /* when it was last asked for */
} Beam;

enum {
    MAX_POOL_BEAMS = 32
};

struct BeamPool {
    const lid_lamp *lamp;
    Combiner combiner;
    GlCookies cookies;
    lid_beam *cpu_beam;
    uint64_t cpu_serial;   /* of the beam that cpu_beam holds */
    LIST_OF(vec3s) rays_m; /* in the lamp's frame, round all that it can light with 1 lx */
    Beam beams[MAX_POOL_BEAMS];
    uint64_t combine_count;
};

/* The pool must not move afterwards. Free it whatever this returns. */
bool beam_pool_create(BeamPool *pool, const lid_lamp *lamp, Combiner combiner, lid_error *error);
void beam_pool_free(BeamPool *pool);

/* Valid until a later frame asks for other weights. Frames count from 1. NULL when out of room. */
const Beam *beam_pool_get(BeamPool *pool, Gl *gl, const float *weights, uint64_t frame);

/* Has every beam combined anew when it is next asked for, to time that. */
void beam_pool_forget(BeamPool *pool);

/* The same beam in memory, valid until the next call for this pool. */
const lid_beam *beam_on_cpu(const Beam *beam);

#endif
