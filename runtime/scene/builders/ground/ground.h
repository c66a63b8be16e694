/* The roads and the land of a world. */
#ifndef LID_GROUND_H
#define LID_GROUND_H

#include "scene/builders/base/districts.h"
#include "scene/builders/ground/land_mesh.h"

/* Zeroed at first. It serves one revision of one world. */
typedef struct Ground {
    bool is_ready;
    Chunks piece;    /* the piece of the built-in road that is repeated */
    Districts roads; /* the roads of a road file */
    LandMeshes land;
} Ground;

void ground_show(Ground *ground, const Site *site);
void ground_free(Ground *ground);

#endif
