#include "base/maths.h"
#include "scene/builders/models/furniture.h"

#define STOREY_M 2.8
#define WINDOW_SPACING_M 3.0
#define TALLEST_WITH_GABLE_M 14.0
#define ROOF_TILES matte(0.16, 0.06, 0.04)

enum {
    /* Headlamps light only the lowest storeys. */
    MAX_STOREYS = 4,
    MAX_WINDOWS_IN_ROW = 24
};

void windows_add(Model *model, Pose pose, vec3s from_m, vec3s to_m, double height_m)
{
    MeshBuilder builder = model_builder(model, PART_BACKDROP, pose);
    builder.material = GLASS;
    int count = (int)fmin(glms_vec3_distance(from_m, to_m) / WINDOW_SPACING_M, MAX_WINDOWS_IN_ROW);
    int storeys = (int)fmin((height_m + 0.4) / STOREY_M, MAX_STOREYS);
    vec3s along = glms_vec3_normalize(vector(to_m.x - from_m.x, to_m.y - from_m.y, 0));
    vec3s up = vector(0, 0, 1);
    for (int i = 0; i < count * storeys; i++) {
        int storey = i / count;
        vec3s foot_m = glms_vec3_lerp(from_m, to_m, ((float)(i % count) + 0.5f) / (float)count);
        vec3s sill_m = vector_along(vector_along(foot_m, glms_vec3_cross(along, up), 0.04), up,
                                    storey * STOREY_M + 1);
        vec3s left_m = vector_along(sill_m, along, -0.55);
        vec3s right_m = vector_along(sill_m, along, 0.55);
        mesh_add_quad(&builder, left_m, right_m, vector_along(right_m, up, 1.2),
                      vector_along(left_m, up, 1.2));
    }
}

/* One slope of the roof, and one gable. The ridge runs along x. */
static void add_half_roof(MeshBuilder builder, vec3s size_m, double eaves_m)
{
    double end_m = size_m.x / 2;
    double side_m = size_m.y / 2;
    mesh_add_triangle(&builder, vector(end_m, -side_m, eaves_m), vector(end_m, side_m, eaves_m),
                      vector(end_m, 0, size_m.z));
    builder.material = ROOF_TILES;
    int pieces = shadow_pieces(size_m.x);
    for (int i = 0; i < pieces; i++) {
        double from_m = mix(-end_m, end_m, (double)i / pieces);
        double to_m = mix(-end_m, end_m, (i + 1.0) / pieces);
        mesh_add_quad(&builder, vector(from_m, -side_m, eaves_m), vector(to_m, -side_m, eaves_m),
                      vector(to_m, 0, size_m.z), vector(from_m, 0, size_m.z));
    }
}

void house_add(Model *model, Pose pose, vec3s size_m, double footing_m, Material walls)
{
    if (size_m.y > size_m.x) {
        pose = pose_within(&pose, pose_looking(vector(0, 0, 0), 90, 0));
        size_m = vector(size_m.y, size_m.x, size_m.z);
    }
    bool has_gable = size_m.z < TALLEST_WITH_GABLE_M;
    double eaves_m = size_m.z - (has_gable ? fmin(0.35 * size_m.z, 0.4 * size_m.y) : 0);
    double end_m = size_m.x / 2;
    double side_m = size_m.y / 2;
    MeshBuilder builder = model_builder(model, PART_PROPS, pose);
    builder.material = walls;
    shape_add_block(&builder, vector(-end_m, -side_m, footing_m), vector(end_m, side_m, eaves_m));
    for (int half = 0; half < 2; half++) {
        builder.pose = pose_within(&pose, pose_looking(vector(0, 0, 0), half * 180, 0));
        vec3s corner_m = vector(end_m, -side_m, 0);
        windows_add(model, builder.pose, vector(-end_m, -side_m, 0), corner_m, eaves_m);
        windows_add(model, builder.pose, corner_m, vector(end_m, side_m, 0), eaves_m);
        if (has_gable) {
            add_half_roof(builder, size_m, eaves_m);
        }
    }
}
