/* The GL combiner. From the coarsest level of the pyramid to the finest, it enlarges the level
 * before, and adds the level's own patches in instanced draws. */
#ifndef LID_COMBINE_H
#define LID_COMBINE_H

#include "render/gpu/gl_patches.h"
#include "render/gpu/tint.h"
#include "render/gpu/top_levels.h"

/* A lamp's cookies on the graphics card, with the targets that its beams share. */
typedef struct GlCookies {
    const lid_lamp *lamp;
    GLenum format; /* of the targets: GL_RGBA32F if the lamp has colour */
    GlPatches own;
    GlPatches excess;                        /* of lid_lamp_colour_excess, if there is one */
    Tinted *tinted_weights, *excess_weights; /* scratch, for a lamp with colour */
    TopLevels top;                           /* unused for a lamp with colour */
    uint32_t level_count;
    Target levels[LID_MAX_LEVELS]; /* from level 1 on */
} GlCookies;

/* `cookies` must stay at this address. Call gl_cookies_free even if this fails. */
bool gl_cookies_create(GlCookies *cookies, const lid_lamp *lamp, lid_error *error);
void gl_cookies_free(GlCookies *cookies);

/* Makes `beam` a float texture of the lamp's grid, in cd. It has one channel, or if the lamp has
 * colour, the four of tint.h. */
void gl_combine(Gl *gl, const GlCookies *cookies, const float *weights, Target *beam);

#endif
