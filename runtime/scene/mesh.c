#include "scene/mesh.h"

#include "base/maths.h"

#include <assert.h>

void mesh_clear(Mesh *mesh)
{
    mesh->vertices.count = mesh->places.count = mesh->indices.count = 0;
    mesh->id = 0;
    mesh->out_of_memory = false;
}

void mesh_free(Mesh *mesh)
{
    free(mesh->vertices.items);
    free(mesh->places.items);
    free(mesh->indices.items);
    *mesh = (Mesh){0};
}

uint32_t mesh_add_vertex(Mesh *mesh, Vertex vertex)
{
    size_t index = mesh->vertices.count;
    Bounds *bounds = &mesh->bounds;
    bounds->low_m = index ? glms_vec3_minv(bounds->low_m, vertex.position_m) : vertex.position_m;
    bounds->high_m = index ? glms_vec3_maxv(bounds->high_m, vertex.position_m) : vertex.position_m;
    mesh->id = 0;
    mesh->out_of_memory |= index >= UINT32_MAX || !LIST_PUSH(mesh->vertices, vertex);
    return (uint32_t)index;
}

uint32_t mesh_add_ground_vertex(Mesh *mesh, Vertex vertex, RoadPlace place)
{
    mesh->out_of_memory |= !LIST_PUSH(mesh->places, place);
    return mesh_add_vertex(mesh, vertex);
}

void mesh_add_face(Mesh *mesh, uint32_t a, uint32_t b, uint32_t c)
{
    if (mesh->out_of_memory || !LIST_RESERVE(mesh->indices, 3)) {
        mesh->out_of_memory = true;
        return;
    }
    assert(a < mesh->vertices.count && b < mesh->vertices.count && c < mesh->vertices.count);
    mesh->indices.items[mesh->indices.count++] = a;
    mesh->indices.items[mesh->indices.count++] = b;
    mesh->indices.items[mesh->indices.count++] = c;
    mesh->id = 0;
}

static uint32_t add_corner(const MeshBuilder *builder, vec3s position_m, vec3s normal)
{
    return mesh_add_vertex(builder->mesh,
                           (Vertex){pose_point(&builder->pose, position_m),
                                    pose_direction(&builder->pose, normal), builder->material});
}

/* A flat, convex shape, as a fan of triangles around its first corner. */
static void add_fan(const MeshBuilder *builder, const vec3s *corners_m, uint32_t count,
                    vec3s toward_front)
{
    vec3s normal = glms_vec3_normalize(toward_front);
    uint32_t first = add_corner(builder, corners_m[0], normal);
    for (uint32_t i = 1; i < count; i++) {
        add_corner(builder, corners_m[i], normal);
        if (i > 1) {
            mesh_add_face(builder->mesh, first, first + i - 1, first + i);
        }
    }
}

void mesh_add_triangle(const MeshBuilder *builder, vec3s a, vec3s b, vec3s c)
{
    add_fan(builder, (const vec3s[]){a, b, c}, 3,
            glms_vec3_cross(glms_vec3_sub(b, a), glms_vec3_sub(c, a)));
}

void mesh_add_quad(const MeshBuilder *builder, vec3s a, vec3s b, vec3s c, vec3s d)
{
    add_fan(builder, (const vec3s[]){a, b, c, d}, 4,
            glms_vec3_cross(glms_vec3_sub(c, a), glms_vec3_sub(d, b)));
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
    uint32_t first = 0;
    for (int i = 0; i < sides; i++) {
        double turn = 2 * PI * i / sides;
        vec3s corner_m = vector_along(middle_m, vector(0, sin(turn), cos(turn)), radius_m);
        uint32_t corner = add_corner(builder, corner_m, vector(-1, 0, 0));
        first = i == 0 ? corner : first;
        if (i > 1) {
            mesh_add_face(builder->mesh, first, corner - 1, corner);
        }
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
    uint32_t first = (uint32_t)builder->mesh->vertices.count;
    for (int i = 0; i < sides; i++) {
        double turn = 2 * PI * i / sides;
        vec3s out = vector_along(glms_vec3_scale(across, (float)cos(turn)), beside, sin(turn));
        vec3s normal = glms_vec3_normalize(vector_along(out, axis, slope));
        add_corner(builder, vector_along(from_m, out, from_radius_m), normal);
        add_corner(builder, vector_along(to_m, out, to_radius_m), normal);
    }
    for (int i = 0; i < sides; i++) {
        uint32_t here = first + 2 * (uint32_t)i;
        uint32_t next = first + 2 * (uint32_t)((i + 1) % sides);
        mesh_add_face(builder->mesh, here, next, next + 1);
        if (to_radius_m > 0) {
            mesh_add_face(builder->mesh, here, next + 1, here + 1);
        }
    }
}

void mesh_add_ellipsoid(const MeshBuilder *builder, vec3s middle_m, vec3s radii_m, int sides)
{
    double step = 2 * PI / sides;
    uint32_t count = (uint32_t)sides;
    for (uint32_t ring = 0; ring <= count / 2; ring++) {
        double rise = ring * step - PI / 2;
        uint32_t first = (uint32_t)builder->mesh->vertices.count;
        for (uint32_t i = 0; i < count; i++) {
            vec3s unit = vector(cos(rise) * cos(i * step), cos(rise) * sin(i * step), sin(rise));
            add_corner(builder, glms_vec3_add(middle_m, glms_vec3_mul(unit, radii_m)),
                       glms_vec3_normalize(glms_vec3_div(unit, glms_vec3_abs(radii_m))));
        }
        for (uint32_t i = 0; ring > 0 && i < count; i++) {
            uint32_t here = first + i;
            uint32_t next = first + (i + 1) % count;
            mesh_add_face(builder->mesh, here - count, next - count, next);
            mesh_add_face(builder->mesh, here - count, next, here);
        }
    }
}
