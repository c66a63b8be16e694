/* A tunnel of 140 m over all driving lanes, open at both ends. Its ends move with our car, so we
 * never leave it. Only its exit signs pass by. */
#ifndef LID_TUNNEL_H
#define LID_TUNNEL_H

#include "scene/builders/base/along.h"

#define TUNNEL_HEIGHT_M 5.0
#define TUNNEL_AHEAD_M 120.0

void tunnel_add(const Site *site, const RoadIndex *index);

#endif
