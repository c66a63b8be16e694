/* A cache of one lamp's combined beams on the GPU. Lights with the same weights share a beam,
 * and a beam is combined again only when its weights change. A beam leaves out the lamp's
 * imagers: see imager_pool.h. */
#ifndef LID_BEAM_POOL_H
#define LID_BEAM_POOL_H

#include "core/window.h"
#include "render/gpu/combine.h"

typedef enum Combiner {
    COMBINER_AUTO,
    COMBINER_GL,
    COMBINER_CPU
} Combiner;
#define COMBINER_NAMES "auto|gl|cpu"

/* Turns COMBINER_AUTO into GL on a GPU, and into the CPU on a software renderer. */
Combiner combiner_chosen(Combiner wanted);

typedef struct BeamPool BeamPool;

typedef struct Beam {
    BeamPool *pool;
    Target targets[LID_MAX_PARTS]; /* one for each of the pool's parts */
    float *weights;
    uint64_t serial; /* changes whenever the beam is combined; 0 for an unused entry */
    uint64_t frame;  /* when it was last asked for */
} Beam;

enum {
    MAX_POOL_BEAMS = 32
};

/* What is combined on one grid: a part of the lamp (see lid_part_at), or else the whole of it. */
typedef struct PoolPart {
    const lid_lamp *lamp;
    GlCookies cookies;
    lid_beam *cpu_beam;
    uint64_t cpu_serial;          /* of the beam that cpu_beam holds */
    lid_colour_beam *cpu_colours; /* NULL if the lamp has no colour */
    uint64_t cpu_colours_serial;
} PoolPart;

struct BeamPool {
    const lid_lamp *lamp;
    Combiner combiner;
    PoolPart parts[LID_MAX_PARTS];
    size_t part_count;
    LIST_OF(vec3s) rays_m; /* in the lamp's axes; their tips enclose all that can get 1 lx */
    Beam beams[MAX_POOL_BEAMS];
    uint64_t combine_count;
    float *wide_weights; /* scratch, for weights with the imagers off */
};

/* Beams point back to the pool, so it must stay at this address. Call beam_pool_free even if
 * this fails. */
bool beam_pool_create(BeamPool *pool, const lid_lamp *lamp, Combiner combiner, lid_error *error);
void beam_pool_free(BeamPool *pool);

/* Returns the beam for these weights, or NULL if the pool or the memory is full. It stays valid
 * until a later frame asks for other weights. Frames count from 1. */
const Beam *beam_pool_get(BeamPool *pool, Gl *gl, const float *weights, uint64_t frame);

/* Empties the cache, so that --stats can time the combiner in every frame. */
void beam_pool_forget(BeamPool *pool);

/* From the same beam, combined on the CPU. */
double beam_candela(const Beam *beam, Angles at);

/* A box round all that has at least this share of the beam's peak. */
Window beam_bright_window(const Beam *beam, float share);

/* The beam's colour in a direction, as linear sRGB with a luminance of 1. It is `plain` where the
 * lamp has no colour, or is dark. */
vec3s beam_rgb(const Beam *beam, Angles at, vec3s plain);

#endif
