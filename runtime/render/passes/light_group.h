/* The scene's lights as light.glsl takes them. */
#ifndef LID_LIGHT_GROUP_H
#define LID_LIGHT_GROUP_H

#include "render/pipeline/pass.h"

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

/* What is taken to stand between a light and a surface. */
typedef enum Obstacles {
    GROUND_ALONE,
    ALL_OBSTACLES
} Obstacles;

/* Of the obstacles asked for, it reckons with those that the scene has. */
Defines light_group_defines(const Pipeline *pipeline, const Shot *shot, LightGroup group,
                            Obstacles obstacles);

void light_group_set_uniforms(Pipeline *pipeline, const Shot *shot, LightGroup group);

typedef struct LightShaders {
    const char *vertex_file, *fragment_file;
} LightShaders;

/* Selects and sets up a program that lights the view's G-buffer with the group. */
void light_group_use(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup group,
                     LightShaders shaders);

#endif
