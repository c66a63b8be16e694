/* For passes that look at the scene through a camera of their own. */
#ifndef LID_PASS_SURFACES_H
#define LID_PASS_SURFACES_H

#include "render/pipeline/pass.h"

/* Fills the view's G-buffer and depth buffer, and leaves its light as it is. Call gl_reset_state
 * before drawing more. */
void surfaces_draw(Pipeline *pipeline, const Shot *shot, const View *view);

/* Also fills its light buffer, with the luminous surfaces and the wide beams of our own lamps. */
void surfaces_draw_lit(Pipeline *pipeline, const Shot *shot, const View *view);

/* Sets `mirror_plane`: the normal in xyz, and in w the height of the scene's origin above it. */
void mirror_set_uniform(const Gl *gl, const Scene *scene);

/* Whether any of the instance rises above the scene's mirror. */
bool mirror_shows(const Scene *scene, const Instance *instance);

#endif
