/* Triangle meshes, and a builder that adds simple shapes to them. */
#ifndef LID_MESH_H
#define LID_MESH_H

#include "core/list.h"
#include "scene/vector.h"

/* The kind of reflection that a surface has besides its diffuse colour. Sheeting is the
 * retroreflective film on signs. shaders/surface.glsl has the same numbers. */
typedef enum Finish {
    FINISH_MATTE,
    FINISH_ROAD,
    FINISH_SHEETING
} Finish;

typedef struct Material {
    vec3s colour; /* diffuse reflectance; in PART_LUMINOUS, luminance in cd/m² */
    Finish finish;
} Material;

typedef struct Vertex {
    vec3s position_m;
    vec3s normal;
    Material material;
} Vertex;

typedef struct Mesh {
    LIST_OF(Vertex) vertices; /* three per triangle, anticlockwise seen from the front */
    bool out_of_memory;
} Mesh;

/* Adds shapes to `mesh`, with `material`. Their coordinates are relative to `pose`. */
typedef struct MeshBuilder {
    Mesh *mesh;
    Pose pose;
    Material material;
} MeshBuilder;

static inline Material matte(double red, double green, double blue)
{
    return (Material){vector(red, green, blue), FINISH_MATTE};
}

void mesh_add_triangle(const MeshBuilder *builder, vec3s a, vec3s b, vec3s c);
void mesh_add_quad(const MeshBuilder *builder, vec3s a, vec3s b, vec3s c, vec3s d);
void mesh_add_box(const MeshBuilder *builder, vec3s low_m, vec3s high_m);

/* A flat shape that faces -x: a rectangle, or a regular polygon with a corner at the top. */
void mesh_add_plate(const MeshBuilder *builder, vec3s middle_m, double width_m, double height_m);
void mesh_add_polygon(const MeshBuilder *builder, vec3s middle_m, double radius_m, int sides);

/* A cylinder or a cone, without end caps. */
void mesh_add_tube(const MeshBuilder *builder, vec3s from_m, double from_radius_m, vec3s to_m,
                   double to_radius_m, int sides);

/* With negative radii the surface faces inward. */
void mesh_add_ellipsoid(const MeshBuilder *builder, vec3s middle_m, vec3s radii_m, int sides);

#endif
