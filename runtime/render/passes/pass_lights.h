/* Direct lighting, for passes that light another view or use light.glsl themselves. */
#ifndef LID_PASS_LIGHTS_H
#define LID_PASS_LIGHTS_H

#include "render/pipeline/pass.h"

/* Adds the lights that surfaces_draw_lit has left out to the view's light buffer. */
void lights_draw(Pipeline *pipeline, const Shot *shot, const View *view);

/* The lights that share one draw call: a single light, a car's two headlamps, or one imager of a
 * single light. */
typedef struct LightGroup {
    size_t first, count;
    const ImagerLight *imager; /* or NULL */
} LightGroup;

/* Moves to the next group, starting from a zeroed one. Returns false after the last. */
bool light_group_next(const Shot *shot, LightGroup *group);

/* The first group if it is our own lamps, and otherwise a zeroed one. */
LightGroup light_group_of_our_lamps(const Shot *shot);
Defines light_group_defines(const Pipeline *pipeline, const Shot *shot, LightGroup group);
void light_group_set_uniforms(Pipeline *pipeline, const Shot *shot, LightGroup group);

/* Runs that shader for each group that follows `after`, on the pixels of the bound target that it
 * may reach. */
void lights_draw_volumes(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup after,
                         const char *fragment_file);

#endif
