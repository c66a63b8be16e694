#include "scene/builders/roadside/appearance.h"

#include "scene/builders/models/furniture.h"
#include "scene/noise.h"

/* The distances and colours in this file are chosen by eye. */
#define HANGING_M 1.8

double object_variety(const RoadObject *object, unsigned seed)
{
    return hash_to_unit((long)fmod(10 * object->s_m + 977 * object->t_m, 1e9), seed);
}

Material object_material(const RoadObject *object)
{
    static const double plasters[][3] = {
        {0.45, 0.43, 0.38}, {0.42, 0.33, 0.2}, {0.26, 0.13, 0.09}, {0.33, 0.35, 0.36}};
    const double *plaster = plasters[(size_t)(3.99 * object_variety(object, 1))];
    switch (object->kind) {
    case OBJECT_BUILDING:
        return matte(plaster[0], plaster[1], plaster[2]);
    case OBJECT_TREE:
    case OBJECT_BUSH:
        return FOLIAGE;
    case OBJECT_POLE:
    case OBJECT_STREET_LAMP:
    case OBJECT_GANTRY:
    case OBJECT_RAIL:
        return STEEL;
    default:
        return matte(0.25, 0.25, 0.24);
    }
}

double object_footing_m(ObjectKind kind, const Land *land, Vec3d foot_m)
{
    double gap_m = foot_m.z - land_height(land, foot_m.x, foot_m.y);
    return gap_m < HANGING_M || kind == OBJECT_BUILDING ? -fmax(gap_m, 0) - BURIED_M : 0;
}
