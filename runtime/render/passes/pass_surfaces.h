/* For passes that look at the scene through a camera of their own. */
#ifndef LID_PASS_SURFACES_H
#define LID_PASS_SURFACES_H

#include "render/pipeline/pass.h"

/* Fills the view's G-buffer and depth buffer. Call gl_reset_state before drawing more. */
void surfaces_draw(Pipeline *pipeline, const Frame *frame, const View *view);

#endif
