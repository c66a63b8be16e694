/* The ground of a road network: its paving, and the land around it out to the horizon. A road file
 * says nothing of the land, so it is made up: it lies just below the roads, blends smoothly between
 * them, and levels out far away. Where one road crosses over another, it follows the lower. */
#ifndef LID_LAND_H
#define LID_LAND_H

#include "world/paving.h"
#include "world/slab_tree.h"

/* A square of a quadtree. A leaf is two triangles, which meet on the diagonal from its south-west
 * to its north-east corner. */
typedef struct LandNode {
    float corners_m[2][2]; /* heights, by [north][east] */
    float top_m;           /* the highest point within it */
    uint32_t children;     /* the index of the first of four, or 0 in a leaf */
} LandNode;

typedef struct LandSquare {
    uint32_t node;
    double west_m, south_m, side_m;
} LandSquare;

typedef struct Land {
    Paving paving;
    SlabTree slabs;
    LIST_OF(LandNode) nodes;
    LandSquare root;
} Land;

/* The network must be finished, and outlive the land. The built-in road needs no Land: its ground
 * is the plane z = 0. */
Land *land_create(const RoadNetwork *network, lid_error *error);
void land_destroy(Land *land);

/* The height of the land. Below a road this is a little less than the road's. */
double land_height(const Land *land, double x_m, double y_m);

/* One of the four quarters of a square that is no leaf. Bit 0 selects east, and bit 1 north. */
LandSquare land_quarter(const Land *land, LandSquare square, unsigned quarter);

#endif
