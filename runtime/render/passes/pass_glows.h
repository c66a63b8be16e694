/* For passes that draw the visible lamps again. */
#ifndef LID_PASS_GLOWS_H
#define LID_PASS_GLOWS_H

#include "render/pipeline/pass.h"

/* Factors on a glow's light and on its radius. {1, 1} draws it as it is. */
typedef struct GlowBoost {
    double light, radius;
} GlowBoost;

void glow_draw(Gl *gl, const Frame *frame, const Glow *glow, const View *view, const Target *target,
               GlowBoost boost);

/* The illuminance at a point, on a plane that faces the lamp. Shadows are ignored. */
double glow_lux_at(const Frame *frame, const Glow *glow, vec3s point_m);

#endif
