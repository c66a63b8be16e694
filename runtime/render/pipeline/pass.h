/* A pass is one step in drawing a picture. Its file defines a `const Pass`, and a row in renderer.c
 * gives it its place in the order. Whatever it keeps between pictures is its own state, which no
 * other file sees. */
#ifndef LID_PASS_H
#define LID_PASS_H

#include "render/pipeline/gpu_scene.h"
#include "render/pipeline/shot.h"
#include "render/pipeline/view.h"

/* What passes hand on to later passes. */
typedef struct Pipeline {
    Gl *gl;
    GLuint palette;        /* of the false colours */
    View view;             /* the main camera's buffers; physical effects add to view.light */
    const GpuScene *scene; /* set by the upload pass */
    /* Set by the shadow pass: the texture array in which each light has the slice of its index. */
    GLuint shadow_maps[MAX_LIGHTS];
    GLuint horizon_maps;            /* one such array for all, from the horizon pass */
    bool has_horizon[MAX_LIGHTS];   /* whether that light's slice is filled; a pair's are alike */
    bool lacks_unseen_light;        /* see shot_skips_unseen_light */
    BounceProgress bounce_progress; /* set by the bounce pass */
    /* What the display pass will show. It starts as view.light. An effect that must not change the
     * measured light reads this, draws into a target of its own, and points this at that target. */
    const Target *shown;
    PixelBox lamps_box;    /* see pass_halos.h */
    const Target *halos;   /* light in that box that the display pass adds, or NULL */
    const Target *adapted; /* set by the adaptation pass: one texel, with the eye's stops */
    Target picture;        /* the result, in sRGB */
} Pipeline;

/* The usual value of Pass.inputs, besides CHANGE_ALL. */
enum {
    INPUTS_OF_LIGHT = CHANGE_SCENE | CHANGE_CAMERA | CHANGE_LIGHT | CHANGE_SENSORS
};

typedef struct Pass {
    const char *name; /* as --stats prints it */
    /* The Change flags that make it run. A pass that adds to view.light needs INPUTS_OF_LIGHT, and
     * one that replaces `shown` needs CHANGE_ALL. */
    unsigned inputs;
    bool (*is_on)(const Shot *shot); /* NULL if it is always on */
    /* NULL if it never does. The main view's G-buffer is left out while no pass reads it. */
    bool (*reads_gbuffer)(const Shot *shot);
    /* Blending, the depth test and culling are off at the start, and are reset afterwards. Report a
     * failure in pipeline->gl->failure. */
    void (*draw)(void *state, Pipeline *pipeline, const Shot *shot);
    size_t state_size;               /* the renderer allocates the state, zeroed; 0 for none */
    void (*free_state)(void *state); /* frees what the state holds, even if `draw` never ran */
} Pass;

#endif
