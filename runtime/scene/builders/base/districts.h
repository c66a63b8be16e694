/* A map's meshes are built district by district, when the car first comes near. So a long road
 * costs time and memory only where it has been seen.
 *
 * A district holds items, which are numbers that its user chooses: a lane section, or a road's
 * objects. An item belongs to the district in which it starts, however far it reaches. */
#ifndef LID_DISTRICTS_H
#define LID_DISTRICTS_H

#include "scene/builders/base/chunks.h"

typedef struct District {
    double east, north;  /* the number of its square */
    Vec3d low_m, high_m; /* x and y bound all its items */
    LIST_OF(size_t) items;
    bool is_built;
    Chunks chunks;
} District;

/* Zeroed at first. */
typedef struct Districts {
    LIST_OF(District) list;
    Vec3d middle_m; /* of the first district, so that a small map has only that one */
} Districts;

/* Returns the item's district, or NULL when out of memory. The next call may move it. */
District *districts_add(Districts *districts, size_t item, Vec3d start_m);

/* Notes that an item has something within `reach_m` of a point. */
void district_cover(District *district, Vec3d point_m, double reach_m);

/* False when out of memory. */
typedef bool BuildItem(Chunks *chunks, const World *world, size_t item);

/* Adds what lies within `sight_m` of the car, and builds it if it is new. */
void districts_show(Districts *districts, const Site *site, double sight_m, BuildItem *build);

void districts_free(Districts *districts);

#endif
