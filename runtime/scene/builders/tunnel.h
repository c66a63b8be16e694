/* A two-lane tunnel of 140 m, open at both ends. Its walls move with our car, so we never leave it.
 * Only its exit signs pass by. */
#ifndef LID_TUNNEL_H
#define LID_TUNNEL_H

#include "scene/scene.h"

#define TUNNEL_HEIGHT_M 5.0

void tunnel_add(Scene *scene);

#endif
