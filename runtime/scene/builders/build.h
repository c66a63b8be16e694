/* Fills a Scene with meshes and lights, from its settings and the state of the world. */
#ifndef LID_BUILD_H
#define LID_BUILD_H

#include "base/error.h"
#include "scene/scene.h"
#include "world/world.h"

/* Zero the scene before the first call. Later calls reuse what it has built, so free the scene
 * before its world is replaced by another. */
bool scene_build(Scene *scene, const SceneSettings *settings, const WorldState *state,
                 lid_error *error);

#endif
