/* Fills a Scene with meshes and lights, from its settings and a time. */
#ifndef LID_BUILD_H
#define LID_BUILD_H

#include "core/error.h"
#include "scene/scene.h"

/* Zero the scene before the first call. Later calls reuse its memory. */
bool scene_build(Scene *scene, const SceneSettings *settings, double time_s, lid_error *error);

#endif
