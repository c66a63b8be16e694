#include "scene/builders/roadside/tubes.h"

#include "base/maths.h"
#include "scene/builders/models/shapes.h"
#include "scene/builders/roadside/appearance.h"

#define SHORTEST_TUBE_M 0.001
#define THINNEST_RADIUS_M 0.005
#define LEG_STEEPNESS 0.9 /* the sine of the least slope of a tube that may stand on the ground */

enum {
    TUBE_SIDES = 12
};

static double radius_of(const ObjectCorner *corner)
{
    return fmax(corner->width_m / 2, THINNEST_RADIUS_M);
}

/* We make up the land, so a leg is lengthened or else it might end just above it. */
static void reach_ground(ObjectCorner *end, const ObjectCorner *other, const Land *land)
{
    Vec3d up = vec3d_unit(vec3d_sub(other->foot_m, end->foot_m));
    if (up.z > LEG_STEEPNESS) {
        double footing_m = object_footing_m(OBJECT_POLE, land, end->foot_m);
        end->foot_m = vec3d_along(end->foot_m, up, footing_m / up.z);
    }
}

static void add_length(const Chunk *chunk, const MeshBuilder *builder, ObjectCorner from,
                       ObjectCorner to)
{
    int pieces = shadow_pieces(vec3d_distance(from.foot_m, to.foot_m));
    for (int i = 0; i < pieces; i++) {
        double start = (double)i / pieces;
        double end = (i + 1.0) / pieces;
        mesh_add_tube(builder, chunk_point(chunk, vec3d_mix(from.foot_m, to.foot_m, start)),
                      mix(radius_of(&from), radius_of(&to), start),
                      chunk_point(chunk, vec3d_mix(from.foot_m, to.foot_m, end)),
                      mix(radius_of(&from), radius_of(&to), end), TUBE_SIDES);
    }
}

void tube_add(Chunks *chunks, const RoadObject *object, const Land *land)
{
    const ObjectCorner *corners = object->corners.items;
    size_t count = object->corners.count;
    Chunk *chunk = chunks_at(chunks, corners[0].foot_m);
    MeshBuilder builder = model_builder(&chunk->model, PART_PROPS, pose_at(0, 0, 0));
    builder.material = object_material(object);
    for (size_t i = 0; i < count; i++) {
        /* A ball closes each end, and fills each bend. */
        double radius_m = radius_of(&corners[i]);
        mesh_add_ellipsoid(&builder, chunk_point(chunk, corners[i].foot_m),
                           vector(radius_m, radius_m, radius_m), TUBE_SIDES);
    }
    for (size_t i = 0; i + 1 < count; i++) {
        ObjectCorner from = corners[i];
        ObjectCorner to = corners[i + 1];
        if (vec3d_distance(from.foot_m, to.foot_m) < SHORTEST_TUBE_M) {
            continue;
        }
        if (i == 0) {
            reach_ground(&from, &to, land);
        }
        if (i + 2 == count) {
            reach_ground(&to, &from, land);
        }
        add_length(chunk, &builder, from, to);
    }
}
