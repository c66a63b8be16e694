/* A horizon map: for each bearing and distance from a viewpoint, how high the ground has risen so
 * far. A point lower than that is hidden. It gives the ground's shadows, which a depth map cannot:
 * light meets a road at under a degree, where one texel of a depth map spans many metres.
 *
 * Only ground that faces away from the viewpoint enters the map, since any ray that goes into a
 * hill must leave it through such ground. So a lit slope can never shade itself, and needs no bias.
 *
 * Distance is |x| + |y|, and a bearing is a place on the square where that is 1. This needs no
 * trigonometry, and makes a straight ridge linear between bearings. horizon.glsl reads the map. */
#ifndef LID_HORIZON_H
#define LID_HORIZON_H

#include "scene/camera.h"

enum {
    HORIZON_BEARINGS = 512, /* 0.45° apart straight ahead */
    HORIZON_ROWS = 144      /* sixteen for each doubling of the distance, from 2 m to 1,024 m */
};

#define HORIZON_REACH_M 1024.0f

typedef struct Viewpoint {
    vec3s place_m;
    Wedge wedge; /* ground outside it is left out */
    float reach_m;
    const Lens *watcher; /* if not NULL, the map need be right only for what this lens sees */
} Viewpoint;

typedef struct Horizon {
    vec3s place_m;
    bool is_open;                                /* nothing is hidden, and `rises` is not filled */
    float rises[HORIZON_ROWS][HORIZON_BEARINGS]; /* height over distance */
} Horizon;

void horizon_find(Horizon *horizon, const Scene *scene, Viewpoint viewpoint);

/* Fills `rises` so that they hide nothing. */
void horizon_fill_open(Horizon *horizon);

#endif
