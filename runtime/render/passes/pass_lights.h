/* Direct lighting, for passes that light another view. */
#ifndef LID_PASS_LIGHTS_H
#define LID_PASS_LIGHTS_H

#include "render/passes/light_group.h"

/* Adds the lights that surfaces_draw_lit has left out to the view's light buffer. */
void lights_draw(Pipeline *pipeline, const Shot *shot, const View *view);

/* The same for each group that follows `after`, which is zeroed for all of them. */
void lights_draw_after(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup after);

#endif
