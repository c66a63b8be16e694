/* An imager on the GPU. It is drawn as a light of its own, which covers only its scan,
 * so it stays sharp and the lamp's wide beam costs what it would without it. */
#ifndef LID_GL_IMAGER_H
#define LID_GL_IMAGER_H

#include "base/window.h"
#include "imager/blurred_frame.h"
#include "render/gpu/gl.h"

/* A frame, on both the CPU and the GPU. */
typedef struct GlFrame {
    lid_blurred_frame *blurred; /* NULL until it is first needed */
    GLuint texture;
    uint64_t serial;       /* the caller's; 0 at first */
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

/* Free it whatever this returns. */
bool gl_imager_create(GlImager *gl_imager, const lid_imager *imager, lid_error *error);
void gl_imager_free(GlImager *gl_imager);

/* Brings `held` up to date, unless it had this serial last time. `frame` has the imager's size, or
 * is NULL for white. False when out of memory. */
bool gl_frame_show(GlFrame *held, GlImager *imager, const lid_frame *frame, uint64_t serial);
void gl_frame_free(GlFrame *held);

/* NULL if that imager is off. */
const ImagerLight *imager_lights_find(const ImagerLights *lights, const GlImager *imager);
bool imager_lights_differ(const ImagerLights *lights, const ImagerLights *others);

/* For imager_light.glsl. The caller binds the scans in place of a beam. */
const char *imager_light_defines(const ImagerLight *light);
void imager_light_set_uniforms(Gl *gl, const ImagerLight *light);

#endif
