/* The GL combiner. One instanced draw adds up the patches of all pyramid levels. Then each level
 * is upsampled and added to the next finer one. */
#ifndef LID_COMBINE_H
#define LID_COMBINE_H

#include "core/format.h"
#include "render/gpu/gl.h"
#include "render/gpu/tint.h"

/* A lamp's cookies on the graphics card, with the targets that its beams share. */
typedef struct GlCookies {
    const lid_lamp *lamp;
    GLuint array, patches, vertex_array, weights;
    GLenum format;          /* of the weights and the targets: GL_RGBA32F if the lamp has colour */
    Tinted *tinted_weights; /* scratch, if it has */
    struct GlCookies *excess; /* of lid_lamp_colour_excess, or NULL; it has no targets */
    Target sums;              /* level 0, and the coarser levels side by side above it */
    GLint level_origins[LID_MAX_LEVELS][2];
    Target levels[LID_MAX_LEVELS + 1]; /* from level 1 on; after the last comes one black texel */
} GlCookies;

bool gl_cookies_create(GlCookies *cookies, const lid_lamp *lamp, lid_error *error);
void gl_cookies_free(GlCookies *cookies);

/* Makes `beam` a float texture of the lamp's grid, in cd. It has one channel, or if the lamp has
 * colour, the four of tint.h. */
void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam);

#endif
