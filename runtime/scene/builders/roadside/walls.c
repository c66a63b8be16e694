#include "scene/builders/roadside/walls.h"

#include "base/maths.h"
#include "scene/builders/models/furniture.h"
#include "scene/builders/roadside/appearance.h"

/* Typical of a steel guard rail. */
#define RAIL_BAND_M 0.31
#define RAIL_POST_SPACING_M 4.0

#define LOWEST_OUTLINE_M 0.03 /* a lower one is paint on the road */
#define THINNEST_WALL_M 0.04

enum {
    MAX_ROOF_CORNERS = 256 /* cutting a roof takes cubic time at worst */
};

static Vec3d raised(const ObjectCorner *corner, double height_m)
{
    return vec3d_along(corner->foot_m, corner->up, height_m);
}

static WallEdge wall_edge(const Chunk *chunk, Vec3d foot_m, Vec3d top_m)
{
    return (WallEdge){chunk_point(chunk, foot_m), chunk_point(chunk, top_m)};
}

/* Twice the area of the triangle, seen from above. Positive if it runs anticlockwise. */
static double turn_of(vec3s a, vec3s b, vec3s c)
{
    return (double)(b.x - a.x) * (c.y - a.y) - (double)(b.y - a.y) * (c.x - a.x);
}

static bool is_ear(const vec3s *corners_m, size_t count, size_t tip)
{
    vec3s a = corners_m[(tip + count - 1) % count];
    vec3s b = corners_m[tip];
    vec3s c = corners_m[(tip + 1) % count];
    for (size_t i = 2; i + 1 < count; i++) {
        vec3s other = corners_m[(tip + i) % count];
        if (turn_of(a, b, other) > 0 && turn_of(b, c, other) > 0 && turn_of(c, a, other) >= 0) {
            return false;
        }
    }
    return turn_of(a, b, c) >= 0;
}

/* Cuts the polygon into triangles by ear clipping, since it may be concave. */
static void add_roof(const MeshBuilder *builder, vec3s *corners_m, size_t count)
{
    for (size_t tip = 0; count >= 3 && tip < count;) {
        if (!is_ear(corners_m, count, tip)) {
            tip++;
            continue;
        }
        mesh_add_triangle(builder, corners_m[(tip + count - 1) % count], corners_m[tip],
                          corners_m[(tip + 1) % count]);
        for (size_t i = tip; i + 1 < count; i++) {
            corners_m[i] = corners_m[i + 1];
        }
        count--;
        tip = 0;
    }
}

void outline_add(Chunks *chunks, const RoadObject *object, const Land *land)
{
    const ObjectCorner *corners = object->corners.items;
    size_t count = object->corners.count;
    double tallest_m = 0;
    for (size_t i = 0; i < count; i++) {
        tallest_m = fmax(tallest_m, corners[i].height_m);
    }
    if (tallest_m < LOWEST_OUTLINE_M) {
        return;
    }
    Chunk *chunk = chunks_at(chunks, corners[0].foot_m);
    MeshBuilder builder = model_builder(&chunk->model, PART_PROPS, pose_at(0, 0, 0));
    builder.material = object_material(object);
    vec3s roof_m[MAX_ROOF_CORNERS];
    for (size_t i = 0; i < count; i++) {
        ObjectCorner from = corners[i];
        ObjectCorner to = corners[(i + 1) % count];
        double from_footing_m = object_footing_m(object->kind, land, from.foot_m);
        double to_footing_m = object_footing_m(object->kind, land, to.foot_m);
        shape_add_wall(
            &builder, wall_edge(chunk, raised(&from, from_footing_m), raised(&from, from.height_m)),
            wall_edge(chunk, raised(&to, to_footing_m), raised(&to, to.height_m)));
        if (object->kind == OBJECT_BUILDING) {
            windows_add(&chunk->model, builder.pose, chunk_point(chunk, from.foot_m),
                        chunk_point(chunk, to.foot_m), fmin(from.height_m, to.height_m));
        }
        roof_m[i % MAX_ROOF_CORNERS] = chunk_point(chunk, raised(&from, from.height_m));
    }
    if (count <= MAX_ROOF_CORNERS) {
        add_roof(&builder, roof_m, count);
    }
}

/* A strip's cross-section: up its right side, over the top, and down its left side. */
typedef struct CrossSection {
    Vec3d points_m[4];
} CrossSection;

static CrossSection cross_section(const RoadObject *object, size_t index, const Land *land)
{
    const ObjectCorner *corners = object->corners.items;
    ObjectCorner corner = corners[index];
    Vec3d run_m = vec3d_sub(corners[MIN(index + 1, object->corners.count - 1)].foot_m,
                            corners[index > 0 ? index - 1 : 0].foot_m);
    double heading_rad = atan2(run_m.y, run_m.x);
    Vec3d left = vec3d_cross(corner.up, (Vec3d){cos(heading_rad), sin(heading_rad), 0});
    double half_width_m = fmax(corner.width_m, THINNEST_WALL_M) / 2;
    double bottom_m = object->kind == OBJECT_RAIL
                          ? fmax(corner.height_m - RAIL_BAND_M, 0)
                          : object_footing_m(object->kind, land, corner.foot_m);
    Vec3d low_m = raised(&corner, bottom_m);
    Vec3d high_m = raised(&corner, corner.height_m);
    return (CrossSection){
        {vec3d_along(low_m, left, -half_width_m), vec3d_along(high_m, left, -half_width_m),
         vec3d_along(high_m, left, half_width_m), vec3d_along(low_m, left, half_width_m)}};
}

static void add_quad(const Chunk *chunk, const MeshBuilder *builder, Vec3d a, Vec3d b, Vec3d c,
                     Vec3d d)
{
    mesh_add_quad(builder, chunk_point(chunk, a), chunk_point(chunk, b), chunk_point(chunk, c),
                  chunk_point(chunk, d));
}

static void add_rail_post(Chunk *chunk, const CrossSection *section, Vec3d up, const Land *land)
{
    Vec3d top_m = vec3d_mix(section->points_m[1], section->points_m[2], 0.5);
    MeshBuilder builder = chunk_builder(chunk, PART_BACKDROP, world_pose_at(top_m));
    double length_m = fmax(-object_footing_m(OBJECT_RAIL, land, top_m), 0.75);
    builder.material = STEEL;
    mesh_add_tube(&builder, vector_of(vec3d_scale(up, -length_m)), 0.05,
                  vector_of(vec3d_scale(up, -0.05)), 0.05, 4);
}

void strip_add(Chunks *chunks, const RoadObject *object, const Land *land)
{
    double since_post_m = RAIL_POST_SPACING_M;
    for (size_t i = 0; i + 1 < object->corners.count; i++) {
        CrossSection near = cross_section(object, i, land);
        CrossSection far = cross_section(object, i + 1, land);
        const Vec3d *from = near.points_m;
        const Vec3d *to = far.points_m;
        Chunk *chunk = chunks_at(chunks, from[0]);
        MeshBuilder builder = model_builder(&chunk->model, PART_PROPS, pose_at(0, 0, 0));
        builder.material = object_material(object);
        shape_add_wall(&builder, wall_edge(chunk, from[0], from[1]),
                       wall_edge(chunk, to[0], to[1]));
        shape_add_wall(&builder, wall_edge(chunk, to[3], to[2]),
                       wall_edge(chunk, from[3], from[2]));
        add_quad(chunk, &builder, from[1], to[1], to[2], from[2]);
        if (i == 0) {
            add_quad(chunk, &builder, from[0], from[1], from[2], from[3]);
        }
        if (i + 2 == object->corners.count) {
            add_quad(chunk, &builder, to[3], to[2], to[1], to[0]);
        }
        if (object->kind == OBJECT_RAIL && since_post_m > 0.9 * RAIL_POST_SPACING_M) {
            add_rail_post(chunk, &near, object->corners.items[i].up, land);
            since_post_m = 0;
        }
        since_post_m += vec3d_distance(from[0], to[0]);
    }
}
