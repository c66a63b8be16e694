/* For passes that look at the scene through a camera of their own. */
#ifndef LID_PASS_SURFACES_H
#define LID_PASS_SURFACES_H

#include "render/pipeline/pass.h"

/* Fills the view's G-buffer and depth buffer. Call gl_reset_state before drawing more. */
void surfaces_draw(Pipeline *pipeline, const Frame *frame, const View *view);

/* Draws the luminous surfaces into the bound light buffer. */
void surfaces_draw_luminous(Pipeline *pipeline, const Frame *frame, const View *view);

/* Sets `mirror_plane`: the normal in xyz, and in w the height of the scene's origin above it. */
void mirror_set_uniform(const Gl *gl, const Scene *scene);

/* Whether any of the instance rises above the scene's mirror. */
bool mirror_shows(const Scene *scene, const Instance *instance);

#endif
