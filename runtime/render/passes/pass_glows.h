/* For passes that draw the visible lamps again. */
#ifndef LID_PASS_GLOWS_H
#define LID_PASS_GLOWS_H

#include "render/pipeline/pass.h"

#define GLOW_REACH_RADII 1.5 /* where a lamp's sprite has faded out, as in glow.frag */

/* A lamp as the camera sees it. */
typedef struct GlowSprite {
    vec3s place_m;
    double x_px, y_px; /* from the top left */
    double radius_px;
    double lx; /* at the camera, if nothing is in the way */
    vec3s colour;
} GlowSprite;

/* False if the lamp is behind the camera, or sends it no light. */
bool glow_sprite(const Shot *shot, const Glow *glow, const Lens *lens, GlowSprite *sprite);
bool glow_is_in_picture(const GlowSprite *sprite, const Lens *lens);

/* Draws a square round the lamp, with the program in use, whose vertex shader is glow.vert. */
void glow_draw_square(Gl *gl, const View *view, const GlowSprite *sprite, double reach_px);

/* Draws the lamp with `radius_factor` times its radius and the same light, into the bound target.
 * `defines` are for glow.vert. */
void glow_draw_disc(Gl *gl, const View *view, const GlowSprite *sprite, double radius_factor,
                    const char *defines);

/* Adds the lamp as it is to the view's light buffer. */
void glow_draw(Gl *gl, const Shot *shot, const Glow *glow, const View *view);

#endif
