#include "base/maths.h"
#include "scene/builders/ground/section.h"
#include "world/sight.h"

/* These are chosen by eye. The plain is wide enough for its edge to look like the horizon. */
#define VERGE_WIDTH_M 3.0
#define PAVED_VERGE_WIDTH_M 1.5
#define NARROWEST_VERGE_M 0.1
#define VERGE_BURIED_M 0.03
#define PLAIN_WIDTH_M 3000.0
#define DECK_DEPTH_M 0.8
#define LOWEST_KERB_M 0.003
#define CONCRETE matte(0.25, 0.25, 0.24)

/* `side` is -1 on the right and 1 on the left. */
static const LaneGrid *outermost(const PavedSection *section, int side)
{
    return &section->grids[side < 0 ? 0 : section->grid_count - 1];
}

static PavingPoint edge_point(const PavedSection *section, const LaneGrid *grid, size_t row,
                              int side)
{
    return *paving_point(section->paving, grid, row, side < 0 ? 0 : grid->column_count - 1);
}

/* A verge that would cover a lower road is made narrower. To find out, look down the verge from
 * just below its top: the line then goes through that road. */
static double verge_width_m(const PavedSection *section, Vec3d edge_m, Vec3d outward)
{
    const double margin_m = 0.01;
    Vec3d top_m = vec3d_along(edge_m, outward, margin_m);
    top_m.z -= margin_m;
    double width_m = section->grids->road->is_in_junction ? PAVED_VERGE_WIDTH_M : VERGE_WIDTH_M;
    while (width_m > NARROWEST_VERGE_M) {
        Vec3d foot_m = vec3d_along(edge_m, outward, width_m);
        foot_m.z = land_height(section->land, foot_m.x, foot_m.y) + margin_m;
        if (!sight_is_blocked(section->land, top_m, foot_m)) {
            break;
        }
        width_m /= 2;
    }
    return width_m;
}

/* On the inside of the built-in curve, the plain ends at the centre of the circle. */
static double plain_width_m(const PavedSection *section, double t_m, int side)
{
    double curvature_per_m = section->grids->road->curves.items[0].curvature_per_m;
    return curvature_per_m * side > 0 ? CLAMP(side * (1 / curvature_per_m - t_m), 0, PLAIN_WIDTH_M)
                                      : PLAIN_WIDTH_M;
}

/* In a junction the verge of a driving lane is paved, which closes the gaps between its roads. */
static double off_paving_at_edge_m(const PavedSection *section, size_t row, int side)
{
    const LaneGrid *grid = outermost(section, side);
    LaneEdges edges = cut_lane_edges(&section->rows[row].cut, grid->lane);
    double width_m = fabs(edges.outer_m - edges.inner_m);
    if (grid->road->is_in_junction) {
        return grid->lane->kind == LANE_DRIVING ? -FAR_OFF_M : 0;
    }
    return grid->lane->kind == LANE_NONE || lane_is_too_wide(section, grid) ? width_m : 0;
}

/* Adds the verge's right and left vertex in a row, and returns the index of the first. */
static uint32_t add_verge_row(const PavedSection *section, Chunk *chunk, size_t row, int side,
                              double first_s_m)
{
    const RoadCut *cut = &section->rows[row].cut;
    PavingPoint edge = edge_point(section, outermost(section, side), row, side);
    Vec3d outward = {-side * sin(cut->heading_rad), side * cos(cut->heading_rad), 0};
    double width_m = section->land ? verge_width_m(section, edge.place_m, outward)
                                   : plain_width_m(section, edge.t_m, side);
    Vec3d foot_m = vec3d_along(edge.place_m, outward, width_m);
    Vec3d normal = cut->axes.up;
    if (section->land) {
        /* Two roads of a junction may share an edge, and their verges must not coincide. */
        double buried_m =
            VERGE_BURIED_M * (cut->road->is_in_junction ? 1 + section_rank(section) : 1);
        foot_m.z = land_height(section->land, foot_m.x, foot_m.y) - buried_m;
        Vec3d down = vec3d_scale(vec3d_sub(foot_m, edge.place_m), side);
        normal = vec3d_unit(vec3d_cross(cut->axes.forward, down));
    }
    Mesh *mesh = &chunk->model.parts[PART_GROUND];
    uint32_t first = (uint32_t)mesh->vertices.count;
    double crown_m = profile_value(&cut->road->lane_offset, edge.s_m);
    for (int i = 0; i < 2; i++) {
        bool is_foot = (i == 0) == (side < 0);
        double out_m = is_foot ? width_m : 0;
        Vertex vertex = {chunk_point(chunk, is_foot ? foot_m : edge.place_m),
                         vector_of(normal),
                         {ASPHALT_COLOUR, FINISH_ROAD}};
        RoadPlace place = {.along_m = (float)(edge.s_m - first_s_m),
                           .across_m = (float)(edge.t_m + side * out_m - crown_m),
                           .off_lane_m = FAR_OFF_M,
                           .off_paving_m =
                               (float)(off_paving_at_edge_m(section, row, side) + out_m)};
        mesh_add_ground_vertex(mesh, vertex, place);
    }
    return first;
}

static void add_verge(const PavedSection *section, int side)
{
    Vec3d origin_m = {0};
    double first_s_m = 0;
    uint32_t last = 0;
    for (size_t row = 0; row + 1 < section->row_count; row++) {
        if (section->rows[row].is_deck) {
            continue;
        }
        Chunk *chunk = section_chunk(section, row);
        if (row == 0 || section->rows[row - 1].is_deck ||
            vec3d_distance(chunk->origin_m, origin_m) > 0) {
            origin_m = chunk->origin_m;
            first_s_m = section_pattern_start_m(section, row);
            last = add_verge_row(section, chunk, row, side, first_s_m);
        }
        uint32_t next = add_verge_row(section, chunk, row + 1, side, first_s_m);
        mesh_add_face(&chunk->model.parts[PART_GROUND], last, next, next + 1);
        mesh_add_face(&chunk->model.parts[PART_GROUND], last, next + 1, last + 1);
        last = next;
    }
}

/* A face along the road, from one line to another. With `to` on the left it faces up. */
static void add_face(Chunk *chunk, Part part, const Vec3d from_m[2], const Vec3d to_m[2])
{
    MeshBuilder builder = model_builder(&chunk->model, part, pose_at(0, 0, 0));
    builder.material = CONCRETE;
    mesh_add_quad(&builder, chunk_point(chunk, from_m[0]), chunk_point(chunk, from_m[1]),
                  chunk_point(chunk, to_m[1]), chunk_point(chunk, to_m[0]));
}

/* The sides and the underside of a bridge. Only the underside casts a shadow. */
static void add_deck(const PavedSection *section, size_t row)
{
    Vec3d tops_m[2][2];
    Vec3d bottoms_m[2][2];
    for (int i = 0; i < 2; i++) {
        for (size_t end = 0; end < 2; end++) {
            int side = 2 * i - 1;
            tops_m[i][end] = edge_point(section, outermost(section, side), row + end, side).place_m;
            bottoms_m[i][end] = vec3d_add(tops_m[i][end], (Vec3d){0, 0, -DECK_DEPTH_M});
        }
    }
    Chunk *chunk = section_chunk(section, row);
    add_face(chunk, PART_BACKDROP, bottoms_m[0], tops_m[0]);
    add_face(chunk, PART_BACKDROP, tops_m[1], bottoms_m[1]);
    add_face(chunk, PART_PROPS, bottoms_m[1], bottoms_m[0]);
}

static void add_kerb(const PavedSection *section, const LaneGrid *right, size_t row)
{
    Vec3d right_m[2];
    Vec3d left_m[2];
    double step_m = 0;
    for (size_t end = 0; end < 2; end++) {
        right_m[end] = edge_point(section, right, row + end, 1).place_m;
        left_m[end] = edge_point(section, right + 1, row + end, -1).place_m;
        step_m = fmax(step_m, fabs(left_m[end].z - right_m[end].z));
    }
    if (step_m > LOWEST_KERB_M) {
        add_face(section_chunk(section, row), PART_BACKDROP, right_m, left_m);
    }
}

void edges_add(const PavedSection *section)
{
    add_verge(section, -1);
    add_verge(section, 1);
    for (size_t row = 0; row + 1 < section->row_count; row++) {
        if (section->rows[row].is_deck) {
            add_deck(section, row);
        }
        for (size_t i = 0; i + 1 < section->grid_count; i++) {
            add_kerb(section, &section->grids[i], row);
        }
    }
}
