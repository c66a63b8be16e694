#include "scene/builders/models/shapes.h"

#include "base/maths.h"

int shadow_pieces(double length_m)
{
    const double longest_m = 3;
    const double most = 32;
    return (int)CLAMP(ceil(length_m / longest_m), 1, most);
}

void shape_add_wall(const MeshBuilder *builder, WallEdge from, WallEdge to)
{
    double height_m =
        fmaxf(glms_vec3_distance(from.foot_m, from.top_m), glms_vec3_distance(to.foot_m, to.top_m));
    int columns = shadow_pieces(glms_vec3_distance(from.foot_m, to.foot_m));
    int rows = MIN(shadow_pieces(height_m), 4);
    for (int cell = 0; cell < columns * rows; cell++) {
        vec3s corners_m[4];
        for (int i = 0; i < 4; i++) {
            int column = cell % columns + (i == 1 || i == 2);
            int row = cell / columns + i / 2;
            float along = (float)column / (float)columns;
            corners_m[i] = glms_vec3_lerp(glms_vec3_lerp(from.foot_m, to.foot_m, along),
                                          glms_vec3_lerp(from.top_m, to.top_m, along),
                                          (float)row / (float)rows);
        }
        mesh_add_quad(builder, corners_m[0], corners_m[1], corners_m[2], corners_m[3]);
    }
}

void shape_add_block(const MeshBuilder *builder, vec3s low_m, vec3s high_m)
{
    vec3s feet_m[4] = {low_m, vector(high_m.x, low_m.y, low_m.z),
                       vector(high_m.x, high_m.y, low_m.z), vector(low_m.x, high_m.y, low_m.z)};
    vec3s tops_m[4];
    for (int i = 0; i < 4; i++) {
        tops_m[i] = vector(feet_m[i].x, feet_m[i].y, high_m.z);
    }
    for (int i = 0; i < 4; i++) {
        int next = (i + 1) % 4;
        shape_add_wall(builder, (WallEdge){feet_m[i], tops_m[i]},
                       (WallEdge){feet_m[next], tops_m[next]});
    }
    mesh_add_quad(builder, tops_m[0], tops_m[1], tops_m[2], tops_m[3]);
}

void shape_add_pole(const MeshBuilder *builder, double bottom_m, double top_m, double radius_m)
{
    int pieces = shadow_pieces(top_m - bottom_m);
    for (int i = 0; i < pieces; i++) {
        mesh_add_tube(builder, vector(0, 0, mix(bottom_m, top_m, (double)i / pieces)), radius_m,
                      vector(0, 0, mix(bottom_m, top_m, (i + 1.0) / pieces)), radius_m,
                      radius_m > 0.2 ? 12 : 6);
    }
}

void shape_add_wheel(MeshBuilder builder, double x_m, double y_m, double radius_m, double width_m)
{
    builder.material = BLACK_TRIM;
    mesh_add_tube(&builder, vector(x_m, y_m - width_m / 2, radius_m), radius_m,
                  vector(x_m, y_m + width_m / 2, radius_m), radius_m, 12);
    for (int side = -1; side <= 1; side += 2) {
        MeshBuilder face = builder;
        face.pose =
            pose_within(&builder.pose, pose_looking(vector(x_m, y_m + side * width_m / 2, radius_m),
                                                    side * 90, 0));
        mesh_add_polygon(&face, vector(0, 0, 0), radius_m, 12);
        face.material = matte(0.45, 0.45, 0.47);
        if (y_m * side >= 0) {
            mesh_add_polygon(&face, vector(-0.02, 0, 0), 0.6 * radius_m, 10);
        }
    }
}

void model_stretch(Model *model, vec3s factors)
{
    for (Part part = 0; part < PART_COUNT; part++) {
        Mesh *mesh = &model->parts[part];
        for (size_t i = 0; i < mesh->vertices.count; i++) {
            Vertex *vertex = &mesh->vertices.items[i];
            vertex->position_m = glms_vec3_mul(vertex->position_m, factors);
            vertex->normal = glms_vec3_normalize(glms_vec3_div(vertex->normal, factors));
        }
        mesh->bounds.low_m = glms_vec3_mul(mesh->bounds.low_m, factors);
        mesh->bounds.high_m = glms_vec3_mul(mesh->bounds.high_m, factors);
    }
}
