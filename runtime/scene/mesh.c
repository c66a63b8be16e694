#include "scene/mesh.h"

#include "core/maths.h"

typedef struct Corner {
    vec3s position_m, normal;
} Corner;

static void add_triangle(const MeshBuilder *builder, Corner a, Corner b, Corner c)
{
    const Corner corners[] = {a, b, c};
    Mesh *mesh = builder->mesh;
    if (!LIST_RESERVE(mesh->vertices, COUNT_OF(corners))) {
        mesh->out_of_memory = true;
        return;
    }
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        mesh->vertices.items[mesh->vertices.count++] =
            (Vertex){pose_point(&builder->pose, corners[i].position_m),
                     pose_direction(&builder->pose, corners[i].normal), builder->material};
    }
}

void mesh_add_triangle(const MeshBuilder *builder, vec3s a, vec3s b, vec3s c)
{
    vec3s normal = glms_vec3_normalize(glms_vec3_cross(glms_vec3_sub(b, a), glms_vec3_sub(c, a)));
    add_triangle(builder, (Corner){a, normal}, (Corner){b, normal}, (Corner){c, normal});
}

void mesh_add_quad(const MeshBuilder *builder, vec3s a, vec3s b, vec3s c, vec3s d)
{
    mesh_add_triangle(builder, a, b, c);
    mesh_add_triangle(builder, a, c, d);
}

void mesh_add_box(const MeshBuilder *builder, vec3s low_m, vec3s high_m)
{
    /* In a corner's index, bit 0 selects the high x, bit 1 the high y, and bit 2 the high z. */
    static const int faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    vec3s corners[8];
    for (int i = 0; i < 8; i++) {
        corners[i] = vector(i & 1 ? high_m.x : low_m.x, i & 2 ? high_m.y : low_m.y,
                            i & 4 ? high_m.z : low_m.z);
    }
    for (size_t i = 0; i < COUNT_OF(faces); i++) {
        const int *face = faces[i];
        mesh_add_quad(builder, corners[face[0]], corners[face[1]], corners[face[2]],
                      corners[face[3]]);
    }
}

void mesh_add_plate(const MeshBuilder *builder, vec3s middle_m, double width_m, double height_m)
{
    double left_m = middle_m.y + width_m / 2;
    double right_m = middle_m.y - width_m / 2;
    double bottom_m = middle_m.z - height_m / 2;
    double top_m = middle_m.z + height_m / 2;
    mesh_add_quad(builder, vector(middle_m.x, left_m, bottom_m),
                  vector(middle_m.x, right_m, bottom_m), vector(middle_m.x, right_m, top_m),
                  vector(middle_m.x, left_m, top_m));
}

void mesh_add_polygon(const MeshBuilder *builder, vec3s middle_m, double radius_m, int sides)
{
    for (int i = 0; i < sides; i++) {
        double from = 2 * PI * i / sides;
        double to = 2 * PI * (i + 1) / sides;
        mesh_add_triangle(builder, middle_m,
                          vector_along(middle_m, vector(0, sin(from), cos(from)), radius_m),
                          vector_along(middle_m, vector(0, sin(to), cos(to)), radius_m));
    }
}

void mesh_add_tube(const MeshBuilder *builder, vec3s from_m, double from_radius_m, vec3s to_m,
                   double to_radius_m, int sides)
{
    vec3s axis = glms_vec3_normalize(glms_vec3_sub(to_m, from_m));
    vec3s helper = fabsf(axis.x) < 0.9f ? vector(1, 0, 0) : vector(0, 0, 1);
    vec3s across = glms_vec3_normalize(glms_vec3_cross(axis, helper));
    vec3s beside = glms_vec3_cross(axis, across);
    double slope = (from_radius_m - to_radius_m) / glms_vec3_distance(from_m, to_m);
    Corner last_from = {0};
    Corner last_to = {0};
    for (int i = 0; i <= sides; i++) {
        double turn = 2 * PI * i / sides;
        vec3s out = vector_along(glms_vec3_scale(across, (float)cos(turn)), beside, sin(turn));
        vec3s normal = glms_vec3_normalize(vector_along(out, axis, slope));
        Corner from = {vector_along(from_m, out, from_radius_m), normal};
        Corner to = {vector_along(to_m, out, to_radius_m), normal};
        if (i > 0) {
            add_triangle(builder, last_from, from, to);
        }
        if (i > 0 && to_radius_m > 0) {
            add_triangle(builder, last_from, to, last_to);
        }
        last_from = from;
        last_to = to;
    }
}

static Corner ellipsoid_corner(vec3s middle_m, vec3s radii_m, double turn, double rise)
{
    vec3s unit = vector(cos(rise) * cos(turn), cos(rise) * sin(turn), sin(rise));
    vec3s normal =
        vector(unit.x / fabsf(radii_m.x), unit.y / fabsf(radii_m.y), unit.z / fabsf(radii_m.z));
    return (Corner){glms_vec3_add(middle_m, glms_vec3_mul(unit, radii_m)),
                    glms_vec3_normalize(normal)};
}

void mesh_add_ellipsoid(const MeshBuilder *builder, vec3s middle_m, vec3s radii_m, int sides)
{
    double step = 2 * PI / sides;
    for (int ring = 0; ring < sides / 2; ring++) {
        double rise = ring * step - PI / 2;
        for (int i = 0; i < sides; i++) {
            Corner a = ellipsoid_corner(middle_m, radii_m, i * step, rise);
            Corner b = ellipsoid_corner(middle_m, radii_m, (i + 1) * step, rise);
            Corner c = ellipsoid_corner(middle_m, radii_m, (i + 1) * step, rise + step);
            Corner d = ellipsoid_corner(middle_m, radii_m, i * step, rise + step);
            add_triangle(builder, a, b, c);
            add_triangle(builder, a, c, d);
        }
    }
}
