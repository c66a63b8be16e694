#include "scene/builders/ground/land_mesh.h"

#include "base/maths.h"
#include "world/land_fit.h"

/* Chosen by eye: far enough for the edge of the land to look like the horizon. */
#define HORIZON_M 3000.0

enum {
    /* A chunk has all of the land's detail. A larger square is only drawn from afar. */
    NEAR_CELLS = (int)(CHUNK_SIDE_M / LAND_SPACING_M),
    FAR_CELLS = 4
};

typedef struct Post {
    int east, north;
} Post;

typedef struct Leaf {
    Post corner; /* its south-west one */
    int cells;
} Leaf;

/* A square of land while it is built, on a lattice of `cells` a side. */
typedef struct Patch {
    const Land *land;
    LandSquare square;
    int cells;
    Mesh *mesh;
    uint32_t vertices[NEAR_CELLS + 1][NEAR_CELLS + 1]; /* their indices plus 1, or 0 for none */
    Leaf leaves[NEAR_CELLS * NEAR_CELLS];
    size_t leaf_count;
} Patch;

static uint32_t add_vertex(const Patch *patch, Post post, double lowered_m)
{
    const Land *land = patch->land;
    double cell_m = patch->square.side_m / patch->cells;
    double east_m = post.east * cell_m;
    double north_m = post.north * cell_m;
    double x_m = patch->square.west_m + east_m;
    double y_m = patch->square.south_m + north_m;
    const double step_m = LAND_SPACING_M;
    vec3s normal = vector(
        land_height(land, x_m - step_m, y_m) - land_height(land, x_m + step_m, y_m),
        land_height(land, x_m, y_m - step_m) - land_height(land, x_m, y_m + step_m), 2 * step_m);
    Vertex vertex = {vector(east_m, north_m, land_height(land, x_m, y_m) - lowered_m),
                     glms_vec3_normalize(normal),
                     {ASPHALT_COLOUR, FINISH_ROAD}};
    RoadPlace place = {.along_m = (float)(fmod(patch->square.west_m, ROAD_PATTERN_M) + east_m),
                       .across_m = (float)(fmod(patch->square.south_m, ROAD_PATTERN_M) + north_m),
                       .off_lane_m = FAR_OFF_M,
                       .off_paving_m = FAR_OFF_M};
    return mesh_add_ground_vertex(patch->mesh, vertex, place);
}

static uint32_t vertex_at(Patch *patch, Post post)
{
    uint32_t *known = &patch->vertices[post.north][post.east];
    if (*known == 0) {
        *known = add_vertex(patch, post, 0) + 1;
    }
    return *known - 1;
}

static Post post_from(Post start, int east, int north)
{
    return (Post){start.east + east, start.north + north};
}

/* NOLINTNEXTLINE(misc-no-recursion): `cells` halves each time. */
static void find_leaves(Patch *patch, LandSquare square, Leaf leaf)
{
    bool is_split = leaf.cells > 1 && patch->land->nodes.items[square.node].children;
    for (int i = 0; i < 4; i++) {
        int step = is_split ? leaf.cells / 2 : leaf.cells;
        Post post = post_from(leaf.corner, i % 2 * step, i / 2 * step);
        if (is_split) {
            find_leaves(patch, land_quarter(patch->land, square, (unsigned)i), (Leaf){post, step});
        } else {
            vertex_at(patch, post);
        }
    }
    if (!is_split) {
        patch->leaves[patch->leaf_count++] = leaf;
    }
}

/* Lists the vertices on a square's outline, anticlockwise from its south-west corner. */
static size_t outline_of(const Patch *patch, Leaf leaf, Post posts[4 * NEAR_CELLS])
{
    static const Post steps[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    size_t count = 0;
    Post post = leaf.corner;
    for (int i = 0; i < 4 * leaf.cells; i++) {
        if (patch->vertices[post.north][post.east]) {
            posts[count++] = post;
        }
        post = post_from(post, steps[i / leaf.cells].east, steps[i / leaf.cells].north);
    }
    return count;
}

/* Beside smaller leaves, a leaf is a fan through their corners too. Otherwise cracks would show. */
static void add_leaf(Patch *patch, Leaf leaf)
{
    Post posts[4 * NEAR_CELLS];
    size_t count = outline_of(patch, leaf, posts);
    bool is_fan = count > 4;
    int to_hub = is_fan ? leaf.cells / 2 : 0;
    uint32_t hub = vertex_at(patch, post_from(leaf.corner, to_hub, to_hub));
    for (size_t i = 0; i < count; i++) {
        if (is_fan || i == 1 || i == 2) {
            mesh_add_face(patch->mesh, hub, vertex_at(patch, posts[i]),
                          vertex_at(patch, posts[(i + 1) % count]));
        }
    }
}

/* A skirt hangs from the patch's outline, and hides the cracks to a neighbour with other detail. */
static void add_skirt(Patch *patch)
{
    Post posts[4 * NEAR_CELLS];
    size_t count = outline_of(patch, (Leaf){.cells = patch->cells}, posts);
    double depth_m = patch->square.side_m / 32;
    uint32_t first_hem = (uint32_t)patch->mesh->vertices.count;
    for (size_t i = 0; i < count; i++) {
        add_vertex(patch, posts[i], depth_m);
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t next = (uint32_t)((i + 1) % count);
        uint32_t top = vertex_at(patch, posts[i]);
        mesh_add_face(patch->mesh, top, first_hem + i, first_hem + next);
        mesh_add_face(patch->mesh, top, first_hem + next, vertex_at(patch, posts[next]));
    }
}

static Model *build_square(const Land *land, LandSquare square)
{
    Model *model = calloc(1, sizeof *model);
    if (!model) {
        return NULL;
    }
    Patch patch = {land, square, square.side_m > CHUNK_SIDE_M ? FAR_CELLS : NEAR_CELLS,
                   &model->parts[PART_GROUND]};
    find_leaves(&patch, square, (Leaf){.cells = patch.cells});
    for (size_t i = 0; i < patch.leaf_count; i++) {
        add_leaf(&patch, patch.leaves[i]);
    }
    add_skirt(&patch);
    return model;
}

static double distance_to(LandSquare square, Vec3d point_m)
{
    return hypot(point_m.x - CLAMP(point_m.x, square.west_m, square.west_m + square.side_m),
                 point_m.y - CLAMP(point_m.y, square.south_m, square.south_m + square.side_m));
}

/* NOLINTNEXTLINE(misc-no-recursion): the square halves each time. */
static void show_square(LandMeshes *meshes, const Site *site, const Land *land, LandSquare square,
                        double detail_m)
{
    double distance_m = distance_to(square, site->state->car.origin_m);
    if (distance_m > HORIZON_M) {
        return;
    }
    if (square.side_m > CHUNK_SIDE_M && land->nodes.items[square.node].children &&
        distance_m < fmax(detail_m, square.side_m)) {
        for (unsigned quarter = 0; quarter < 4; quarter++) {
            show_square(meshes, site, land, land_quarter(land, square, quarter), detail_m);
        }
        return;
    }
    Model **model = &meshes->models[square.node];
    *model = *model ? *model : build_square(land, square);
    if (!*model) {
        site->scene->out_of_memory = true;
        return;
    }
    scene_add_model(site->scene, *model,
                    site_pose(site, world_pose_at((Vec3d){square.west_m, square.south_m, 0})));
}

void land_meshes_show(LandMeshes *meshes, const Site *site, const Land *land, double detail_m)
{
    if (!meshes->models) {
        meshes->models = calloc(land->nodes.count, sizeof(Model *));
        meshes->count = meshes->models ? land->nodes.count : 0;
    }
    if (meshes->models) {
        show_square(meshes, site, land, land->root, detail_m);
    } else {
        site->scene->out_of_memory = true;
    }
}

void land_meshes_free(LandMeshes *meshes)
{
    for (size_t i = 0; i < meshes->count; i++) {
        if (meshes->models[i]) {
            model_free(meshes->models[i]);
            free(meshes->models[i]);
        }
    }
    free(meshes->models);
    *meshes = (LandMeshes){0};
}
