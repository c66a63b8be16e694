/* One lamp's beams, one for each slot of a scene. A beam is weights, and a frame for each imager.
 * It is worked out only when it has changed: as textures for the passes, and by liblid for
 * questions on the CPU. Beams with the same weights or frames share their textures. */
#ifndef LID_BEAM_POOL_H
#define LID_BEAM_POOL_H

#include "render/gpu/combine.h"
#include "render/gpu/gl_imager.h"
#include "scene/scene.h"

typedef enum Combiner {
    COMBINER_AUTO, /* GL on a GPU, and the CPU on a software renderer */
    COMBINER_GL,
    COMBINER_CPU
} Combiner;
#define COMBINER_NAMES "auto|gl|cpu"

typedef struct ShownFrame {
    const lid_frame *frame; /* NULL is white */
    uint64_t serial;        /* changes whenever its values do */
} ShownFrame;

/* What a lamp is asked to shine. The frames must stay valid for as long as the beam has them. */
typedef struct BeamSetting {
    const float *weights;
    ShownFrame frames[LID_MAX_IMAGERS];
} BeamSetting;

/* Counts the changes of a beam, so that each copy of it can tell whether it is out of date. */
typedef struct BeamVersion {
    uint64_t weights, frames;
} BeamVersion;

typedef struct BeamPool BeamPool;

typedef struct Beam {
    BeamPool *pool;
    float *weights;
    ShownFrame frames[LID_MAX_IMAGERS];
    BeamVersion version;

    lid_beam *on_cpu;
    lid_colour_beam *colours_on_cpu; /* NULL until a lamp with colour is drawn */
    BeamVersion cpu_version, colours_version;

    /* The textures that the passes read, as of the last beam_draw. Both pointers may point to those
     * of an earlier slot. */
    const Target *layers;
    ImagerLights imagers;
    uint64_t drawn_weights; /* the version that `layers` has */

    Target own_layers[LID_MAX_LAYERS];
    GlFrame own_frames[LID_MAX_IMAGERS];
} Beam;

struct BeamPool {
    const lid_lamp *lamp;
    Combiner combiner; /* never COMBINER_AUTO */
    GlCookies cookies[LID_MAX_LAYERS];
    GlImager imagers[LID_MAX_IMAGERS];
    /* The grids of the layers and of the imagers' scans. Code that samples the beam follows these,
     * so that it misses no detail. */
    const lid_grid *grids[LID_MAX_LAYERS + LID_MAX_IMAGERS];
    size_t grid_count;
    Window field;          /* round all of them */
    LIST_OF(vec3s) rays_m; /* in the lamp's axes; their tips enclose all that can get 1 lx */
    Beam beams[BEAM_SLOT_COUNT];
};

/* Beams point back to the pool, so it must stay at this address. Call beam_pool_free even if
 * this fails. */
bool beam_pool_create(BeamPool *pool, const lid_lamp *lamp, Combiner combiner, lid_error *error);
void beam_pool_free(BeamPool *pool);

/* Gives the slot's beam this setting. That is cheap, and needs no GL. */
Beam *beam_pool_set(BeamPool *pool, BeamSlot slot, const BeamSetting *setting);

/* Has every beam combined again, so that --stats can time the combiner in each picture. */
void beam_pool_forget_weights(BeamPool *pool);

/* Call this when the frames have been freed, and their serial numbers start again. */
void beam_pool_forget_frames(BeamPool *pool);

/* Brings the textures up to date, and sets `has_changed` if their light has. In each picture, draw
 * the slots in order. False when memory runs out. */
bool beam_draw(Beam *beam, Gl *gl, bool *has_changed);

double beam_candela(Beam *beam, Angles at);

/* Sets cd[k] to the candela that source k adds in that direction. */
void beam_split_by_source(Beam *beam, Angles at, float *cd);

/* A drawn beam's colour in a direction, as linear sRGB with a luminance of 1. It is `plain` where
 * the lamp has no colour, or is dark. */
vec3s beam_rgb(Beam *beam, Angles at, vec3s plain);

/* The angles within which the layers have at least this share of their highest peak. */
Window beam_bright_window(Beam *beam, float share);

#endif
