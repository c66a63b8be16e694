/* The meshes of the land: in full detail near the car, and coarser towards the horizon. Each square
 * is built when it first comes into sight. */
#ifndef LID_LAND_MESH_H
#define LID_LAND_MESH_H

#include "scene/builders/base/chunks.h"
#include "world/land.h"

/* Zeroed at first. It serves one land. */
typedef struct LandMeshes {
    Model **models; /* by the index of the land's node; NULL until built */
    size_t count;
} LandMeshes;

/* The land is exact within `detail_m` of the car. */
void land_meshes_show(LandMeshes *meshes, const Site *site, const Land *land, double detail_m);
void land_meshes_free(LandMeshes *meshes);

#endif
