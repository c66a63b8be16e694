/* The GL combiner, with the shaders that lid(3) gives to embedders. From the coarsest level of the
 * pyramid to the finest, it enlarges the level before, and adds the level's own patches in one
 * instanced draw. */
#ifndef LID_COMBINE_H
#define LID_COMBINE_H

#include "core/reading/format.h"
#include "render/gpu/gl.h"
#include "render/gpu/tint.h"

/* The patches of one lid_cookies, and the textures that they read. */
typedef struct GlPatches {
    GLuint buffer, vertex_array;
    size_t level_starts[LID_MAX_LEVELS + 1]; /* in the buffer, which is ordered by level */
    GLuint texels, weights;
    size_t source_count;
    Tinted *tinted_weights; /* scratch; NULL for a lamp with no colour */
} GlPatches;

/* The cookies of one layer on the graphics card, with the targets that its beams share. */
typedef struct GlCookies {
    const lid_lamp *layer;
    GLenum format; /* of the targets: GL_RGBA32F if the layer has colour */
    GlPatches own;
    GlPatches excess; /* of lid_lamp_colour_excess, if there is one */
    uint32_t level_count;
    Target levels[LID_MAX_LEVELS]; /* from level 1 on */
} GlCookies;

/* Call gl_cookies_free even if this fails. */
bool gl_cookies_create(GlCookies *cookies, const lid_lamp *layer, lid_error *error);
void gl_cookies_free(GlCookies *cookies);

/* Makes `beam` a float texture of the layer's grid, in cd. It has one channel, or if the layer has
 * colour, the four of tint.h. */
void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam);

#endif
