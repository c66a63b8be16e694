/* Indexed triangle meshes, and a builder that adds simple shapes to them. */
#ifndef LID_MESH_H
#define LID_MESH_H

#include "base/list.h"
#include "scene/vector.h"

/* The kind of reflection that a surface has besides its diffuse colour. Sheeting is the
 * retroreflective film on signs. surface.glsl has the same numbers. */
typedef enum Finish {
    FINISH_MATTE,
    FINISH_ROAD,
    FINISH_SHEETING,
    FINISH_VERGE /* gravel and grass: what the shader makes of FINISH_ROAD beside the paving */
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

/* A painted line along the road. It is no geometry: the shader works out how much of each pixel it
 * covers, so it stays sharp at any distance. A line on the border between two strips of ground
 * belongs to both. */
typedef struct Stripe {
    float off_m;            /* how far left of the line's middle this vertex is */
    float width_m;          /* 0 for no line */
    float dash_m, period_m; /* a period of 0 gives a solid line */
    float start_m;          /* the `along_m` at which some dash starts */
    vec3s colour;           /* diffuse reflectance, such as WHITE_PAINT */
} Stripe;

#define WHITE_PAINT vector(0.6, 0.6, 0.57)
#define ASPHALT_COLOUR vector(0.09, 0.09, 0.093)

/* The road's textures repeat after this distance, both along and across. Subtract a multiple of it
 * from a mesh's large coordinates, to keep them precise. */
#define ROAD_PATTERN_M 144.0

/* An `off_lane_m` where no wheels run, and an `off_paving_m` of land far from any road. */
#define FAR_OFF_M 100.0f

enum {
    STRIPES_PER_VERTEX = 2
};

/* Where a vertex of the ground is on its road. The four distances and each stripe's `off_m` are
 * interpolated. The rest of a stripe, and the material, come from a triangle's last vertex. */
typedef struct RoadPlace {
    float along_m;
    float across_m;     /* left of the road's crown; on land, any coordinate across `along_m` */
    float off_lane_m;   /* from the middle of the lane, which has a wheel rut on either side */
    float off_paving_m; /* below 0 the vertex's own colour shows; above, gravel and then grass */
    Stripe stripes[STRIPES_PER_VERTEX];
} RoadPlace;

/* A box along the axes. */
typedef struct Bounds {
    vec3s low_m, high_m;
} Bounds;

/* A zeroed mesh is empty. */
typedef struct Mesh {
    LIST_OF(Vertex) vertices;
    LIST_OF(RoadPlace) places; /* one for each vertex in PART_GROUND, and otherwise none */
    LIST_OF(uint32_t) indices; /* three per triangle, anticlockwise seen from the front */
    Bounds bounds;
    /* The renderer uploads a mesh once, and knows it again by this number. The scene gives it, and
     * any change to the mesh sets it back to 0. */
    uint64_t id;
    bool out_of_memory;
} Mesh;

void mesh_clear(Mesh *mesh); /* keeps its memory */
void mesh_free(Mesh *mesh);

/* These two return the new vertex's index. */
uint32_t mesh_add_vertex(Mesh *mesh, Vertex vertex);
uint32_t mesh_add_ground_vertex(Mesh *mesh, Vertex vertex, RoadPlace place);
void mesh_add_face(Mesh *mesh, uint32_t a, uint32_t b, uint32_t c);

/* The vertex that entry `i` of the indices names. */
static inline const Vertex *mesh_corner(const Mesh *mesh, size_t i)
{
    return &mesh->vertices.items[mesh->indices.items[i]];
}

static inline bool mesh_triangle_has_stripes(const Mesh *mesh, size_t first)
{
    if (mesh->places.count == 0) {
        return false;
    }
    const Stripe *stripes = mesh->places.items[mesh->indices.items[first + 2]].stripes;
    return stripes[0].width_m > 0 || stripes[1].width_m > 0;
}

/* Whether the point is behind the triangle whose indices start at `first`. */
static inline bool mesh_faces_away(const Mesh *mesh, size_t first, vec3s point_m)
{
    vec3s corner_m = mesh_corner(mesh, first)->position_m;
    vec3s normal =
        glms_vec3_cross(glms_vec3_sub(mesh_corner(mesh, first + 1)->position_m, corner_m),
                        glms_vec3_sub(mesh_corner(mesh, first + 2)->position_m, corner_m));
    return glms_vec3_dot(normal, glms_vec3_sub(corner_m, point_m)) > 0;
}

static inline bool mesh_is_level(const Mesh *mesh)
{
    return mesh->bounds.low_m.z == mesh->bounds.high_m.z;
}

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
/* The four corners must lie in one plane, or nearly so. */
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
