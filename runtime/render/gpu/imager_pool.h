/* One lamp's imagers on the GPU. Each is drawn as a light of its own, which covers only its scan,
 * so it stays sharp and the lamp's wide beam costs what it would without it. */
#ifndef LID_IMAGER_POOL_H
#define LID_IMAGER_POOL_H

#include "core/blurred_frame.h"
#include "core/window.h"
#include "render/gpu/gl.h"
#include "scene/scene.h"

/* A frame, on both the CPU and the GPU. */
typedef struct GlFrame {
    lid_blurred_frame *blurred; /* NULL until it is first needed */
    GLuint texture;
    bool knows_serial;
    uint64_t serial;       /* the caller's */
    uint64_t upload_count; /* changes with the texture */
} GlFrame;

typedef struct GlImager {
    const lid_imager *imager;
    GLuint scans, lens; /* as imager.glsl takes them */
    float peak_cd;
    /* A wide blur is made on the CPU, once a frame, at nodes that are a whole number of pixels
     * apart. A narrow one would need too many nodes, so the shader makes it, and `nodes` is NULL.
     */
    float *nodes;
    int node_step_x, node_step_y, node_columns, node_rows;
    GlFrame frames[BEAM_SLOT_COUNT];
} GlImager;

typedef struct ImagerLight {
    const GlImager *gl_imager;
    const GlFrame *frame;
    uint64_t upload_count; /* the frame's, when this was made */
    float weight;
} ImagerLight;

/* The imagers of one beam whose weights are above zero. */
typedef struct ImagerLights {
    ImagerLight items[LID_MAX_IMAGERS];
    size_t count;
} ImagerLights;

typedef struct ImagerPool {
    GlImager imagers[LID_MAX_IMAGERS];
    size_t count;
} ImagerPool;

/* Free it whatever this returns. */
bool imager_pool_create(ImagerPool *pool, const lid_lamp *lamp, lid_error *error);
void imager_pool_free(ImagerPool *pool);

/* Brings a slot's frame up to date, unless it had this serial last time. `frame` has the imager's
 * size, or is NULL for white. Returns NULL when out of memory. */
const GlFrame *gl_imager_show(GlImager *imager, BeamSlot slot, const lid_frame *frame,
                              uint64_t serial);

/* For when the caller's serials start again. */
void imager_pool_forget(ImagerPool *pool);

double imager_light_candela(const ImagerLight *light, Angles at);
bool imager_lights_differ(const ImagerLights *lights, const ImagerLights *others);

/* For imager_light.glsl. The caller binds the scans in place of a beam. */
const char *imager_light_defines(const ImagerLight *light);
void imager_light_set_uniforms(Gl *gl, const ImagerLight *light);

#endif
