/* What a road file leaves open about an object: its colour, and how it meets our land. */
#ifndef LID_APPEARANCE_H
#define LID_APPEARANCE_H

#include "scene/mesh.h"
#include "world/land.h"

/* How deep things stand in the land, so that no gap shows on a slope. */
#define BURIED_M 0.1

/* From 0 to 1, and the same each time for one object. */
double object_variety(const RoadObject *object, unsigned seed);

Material object_material(const RoadObject *object);

/* How far an object must reach below its foot to stand on the land, as a height of 0 or less. One
 * that the file puts high above the land is left hanging, unless it is a building. */
double object_footing_m(ObjectKind kind, const Land *land, Vec3d foot_m);

#endif
