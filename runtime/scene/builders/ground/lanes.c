#include "base/maths.h"
#include "scene/builders/ground/marks.h"
#include "scene/builders/ground/section.h"

/* Some files fill the land beside a road with one very wide border lane. Such a lane is paved only
 * along its inner edge. Both widths are chosen by eye. */
#define WIDEST_SHOULDER_M 6.0
#define PAVED_RIM_M 0.55

/* Roads in files miss each other by millimetres. A lip reaches under the next road, to hide that.
 */
#define LIP_LENGTH_M 0.5
#define LIP_DROP_M 0.02

/* A part of a lane's width that is drawn as one run of quads. Its sides count the grid's columns,
 * and may lie midway between two. */
typedef struct Strip {
    const PavedSection *section;
    const LaneGrid *grid;
    double sides[2];
    bool is_too_wide;
    /* These belong to the current run, which ends where the chunk or the marks change. */
    Vec3d origin_m;
    StripLines lines;
    double first_s_m;
    uint32_t last[2];
} Strip;

static PavingPoint strip_point(const Strip *strip, size_t row, int side)
{
    double column = strip->sides[side];
    const Paving *paving = strip->section->paving;
    const PavingPoint *right = paving_point(paving, strip->grid, row, (size_t)floor(column));
    const PavingPoint *left = paving_point(paving, strip->grid, row, (size_t)ceil(column));
    return (PavingPoint){vec3d_mix(right->place_m, left->place_m, 0.5), right->s_m,
                         (right->t_m + left->t_m) / 2};
}

/* The normal of the true surface, not of its triangles, so that the lux on it is right. */
static Vec3d surface_normal(const SectionRow *row, const Lane *lane, double t_m, int side)
{
    const double inward_m = side == 0 ? 0.01 : -0.01;
    Vec3d along =
        vec3d_sub(cut_lane_point(&row->after, lane, t_m), cut_lane_point(&row->before, lane, t_m));
    Vec3d across = vec3d_sub(cut_lane_point(&row->cut, lane, t_m + inward_m),
                             cut_lane_point(&row->cut, lane, t_m));
    Vec3d normal = vec3d_scale(vec3d_cross(along, across), inward_m);
    /* At a step in height, or where a tight bend folds the lane over, there is no normal. */
    bool is_sound = vec3d_dot(normal, row->cut.axes.up) > 0.7 * vec3d_length(normal);
    return is_sound ? vec3d_unit(normal) : row->cut.axes.up;
}

/* The roads of a junction overlap, often in one plane, where a depth buffer would flicker between
 * them. So each is lifted by its own few millimetres, most where it has marks. The lift ends where
 * the road meets the next. */
static double junction_lift_m(const Strip *strip, double s_m)
{
    const Roadway *road = strip->grid->road;
    if (!road->is_in_junction || s_m <= 0 || s_m >= road->length_m) {
        return 0;
    }
    if (strip->grid->lane->kind != LANE_DRIVING) {
        return -0.003;
    }
    return mix(0.0003, 0.004, section_rank(strip->section)) +
           (strip->lines.touching_count > 0 ? 0.004 : 0);
}

static double off_paving_m(const Strip *strip, double from_inner_edge_m)
{
    LaneKind kind = strip->grid->lane->kind;
    if (kind == LANE_NONE && !strip->grid->road->is_in_junction) {
        return from_inner_edge_m;
    }
    return strip->is_too_wide ? from_inner_edge_m - PAVED_RIM_M : -FAR_OFF_M;
}

/* Plausible reflectances, not measurements. */
static Material lane_material(const Lane *lane)
{
    bool is_concrete =
        lane->kind == LANE_SIDEWALK || lane->kind == LANE_KERB || lane->kind == LANE_MEDIAN;
    return (Material){is_concrete ? vector(0.19, 0.185, 0.175) : ASPHALT_COLOUR, FINISH_ROAD};
}

/* `beyond_m` moves the vertex along the road, to the tip of a lip. */
static uint32_t add_vertex(const Strip *strip, Mesh *mesh, size_t row, int side, double beyond_m)
{
    const Lane *lane = strip->grid->lane;
    const RoadCut *cut = &strip->section->rows[row].cut;
    PavingPoint point = strip_point(strip, row, side);
    LaneEdges edges = cut_lane_edges(cut, lane);
    Vec3d place_m = vec3d_along(point.place_m, cut->axes.forward, beyond_m);
    place_m.z += beyond_m != 0 ? -LIP_DROP_M : junction_lift_m(strip, point.s_m);
    RoadPlace place = {
        .along_m = (float)(point.s_m + beyond_m - strip->first_s_m),
        .across_m = (float)(point.t_m - profile_value(&cut->road->lane_offset, point.s_m)),
        .off_lane_m = lane->kind == LANE_DRIVING
                          ? (float)(point.t_m - (edges.inner_m + edges.outer_m) / 2)
                          : FAR_OFF_M,
        .off_paving_m = (float)off_paving_m(strip, fabs(point.t_m - edges.inner_m)),
    };
    for (size_t i = 0; i < STRIPES_PER_VERTEX; i++) {
        place.stripes[i] = marks_stripe(strip->lines.nearest[i], cut, point.t_m, strip->first_s_m);
    }
    Vertex vertex = {vector_of(vec3d_sub(place_m, strip->origin_m)),
                     vector_of(surface_normal(&strip->section->rows[row], lane, point.t_m, side)),
                     lane_material(lane)};
    return mesh_add_ground_vertex(mesh, vertex, place);
}

static void begin_run(Strip *strip, Mesh *mesh, size_t row, double beyond_m)
{
    for (int side = 0; side < 2; side++) {
        strip->last[side] = add_vertex(strip, mesh, row, side, beyond_m);
    }
}

static void extend_run(Strip *strip, Mesh *mesh, size_t row, double beyond_m)
{
    uint32_t right = strip->last[0];
    uint32_t left = strip->last[1];
    begin_run(strip, mesh, row, beyond_m);
    mesh_add_face(mesh, right, strip->last[0], strip->last[1]);
    mesh_add_face(mesh, right, strip->last[1], left);
}

static StripLines lines_from(const Strip *strip, size_t row)
{
    return marks_near(&strip->section->rows[row].middle, strip->grid->lane,
                      (strip_point(strip, row, 0).t_m + strip_point(strip, row + 1, 0).t_m) / 2,
                      (strip_point(strip, row, 1).t_m + strip_point(strip, row + 1, 1).t_m) / 2);
}

static bool has_lip(const Strip *strip, size_t row, RoadEnd end)
{
    const Roadway *road = strip->grid->road;
    double s_m = strip->section->rows[row].cut.s_m;
    return road->links[end].kind != LINK_NONE &&
           (end == ROAD_START ? s_m <= 0 : s_m >= road->length_m);
}

static void add_strip(Strip strip)
{
    const PavedSection *section = strip.section;
    for (size_t row = 0; row + 1 < section->row_count; row++) {
        Chunk *chunk = section_chunk(section, row);
        Mesh *mesh = &chunk->model.parts[section->rows[row].is_deck ? PART_DECK : PART_GROUND];
        StripLines lines = lines_from(&strip, row);
        if (row == 0 || section->rows[row].is_deck != section->rows[row - 1].is_deck ||
            vec3d_distance(chunk->origin_m, strip.origin_m) > 0 ||
            !marks_are_same(&lines, &strip.lines)) {
            strip.origin_m = chunk->origin_m;
            strip.lines = lines;
            strip.first_s_m = section_pattern_start_m(section, row);
            bool starts_with_lip = has_lip(&strip, row, ROAD_START);
            begin_run(&strip, mesh, row, starts_with_lip ? -LIP_LENGTH_M : 0);
            if (starts_with_lip) {
                extend_run(&strip, mesh, row, 0);
            }
        }
        extend_run(&strip, mesh, row + 1, 0);
        if (has_lip(&strip, row + 1, ROAD_END)) {
            extend_run(&strip, mesh, row + 1, LIP_LENGTH_M);
        }
    }
}

static bool has_too_many_lines(const Strip *strip)
{
    for (size_t row = 0; row + 1 < strip->section->row_count; row++) {
        if (lines_from(strip, row).touching_count > STRIPES_PER_VERTEX) {
            return true;
        }
    }
    return false;
}

bool lane_is_too_wide(const PavedSection *section, const LaneGrid *grid)
{
    LaneEdges edges = cut_lane_edges(&section->rows[section->row_count / 2].cut, grid->lane);
    return grid->lane->kind == LANE_SHOULDER &&
           fabs(edges.outer_m - edges.inner_m) > WIDEST_SHOULDER_M;
}

void lanes_add(const PavedSection *section)
{
    for (size_t i = 0; i < section->grid_count; i++) {
        const LaneGrid *grid = &section->grids[i];
        Strip strip = {
            .section = section, .grid = grid, .is_too_wide = lane_is_too_wide(section, grid)};
        for (size_t column = 0; column + 1 < grid->column_count; column++) {
            strip.sides[0] = (double)column;
            strip.sides[1] = (double)column + 1;
            if (has_too_many_lines(&strip)) {
                Strip right_half = strip;
                right_half.sides[1] = strip.sides[0] = (double)column + 0.5;
                add_strip(right_half);
            }
            add_strip(strip);
        }
    }
}
