#include "world/roads/road.h"

/* The step of the differences that give a surface's tangents. */
#define TANGENT_STEP_M 1e-5

const LaneSection *road_section_at(const Roadway *road, double s_m)
{
    const LaneSection *section = &road->sections.items[INDEX_AT(road->sections, s_m, s_m)];
    /* Some files end a road with a section of no length. */
    while (section > road->sections.items && section->s_m >= road->length_m) {
        section--;
    }
    return section;
}

const Lane *section_lane(const LaneSection *section, int id)
{
    for (size_t i = 0; i < section->lanes.count; i++) {
        if (section->lanes.items[i].id == id) {
            return &section->lanes.items[i];
        }
    }
    return NULL;
}

bool lane_runs_forwards(const Roadway *road, const Lane *lane)
{
    return ((lane->id > 0) == road->is_left_hand) != lane->is_reversed;
}

static WorldPose cut_axes(Vec3d origin_m, double heading_rad, double slope, double banking_rad)
{
    return world_pose_from(origin_m, (Attitude){heading_rad, -atan(slope), banking_rad});
}

RoadCut road_cut_in(const Roadway *road, const LaneSection *section, double s_m)
{
    PlanPoint plan = plan_curve_at(&road->curves.items[INDEX_AT(road->curves, s_m, s_m)], s_m);
    double within_m = CLAMP(s_m, 0, road->length_m);
    const Cubic *elevation = profile_cubic(&road->elevation, within_m);
    RoadCut cut = {.road = road,
                   .section = section,
                   .s_m = s_m,
                   .heading_rad = plan.heading_rad,
                   .banking_rad = profile_value(&road->banking, within_m),
                   .curvature_per_m = plan.curvature_per_m,
                   .slope = cubic_slope(elevation, within_m)};
    double z_m = cubic_value(elevation, within_m) + cut.slope * (s_m - within_m);
    cut.axes =
        cut_axes((Vec3d){plan.x_m, plan.y_m, z_m}, cut.heading_rad, cut.slope, cut.banking_rad);
    return cut;
}

RoadCut road_cut(const Roadway *road, double s_m)
{
    return road_cut_in(road, road_section_at(road, s_m), s_m);
}

/* Where the lanes' records are read. A lane offset that starts with the next section must not
 * count at this one's end. */
static double lanes_s(const RoadCut *cut)
{
    double last_m = fmax(cut->section->s_m, cut->section->end_m - 1e-9);
    return CLAMP(cut->s_m, cut->section->s_m, last_m);
}

/* A lane's edge, and how fast it moves to the left along s. */
typedef struct Edge {
    double t_m, slope;
} Edge;

/* Goes through one side's lanes, from the centre outwards. */
typedef struct LaneWalk {
    const Lane *lane, *outermost;
    int side; /* 1 to the left, -1 to the right */
    double s_m;
    Edge inner, outer;
} LaneWalk;

static LaneWalk walk_from_centre(const RoadCut *cut, int side)
{
    const LaneSection *section = cut->section;
    double s_m = lanes_s(cut);
    const Cubic *offset = profile_cubic(&cut->road->lane_offset, s_m);
    Edge centre = {cubic_value(offset, s_m), cubic_slope(offset, s_m)};
    return (LaneWalk){.lane = &section->lanes.items[section->centre],
                      .outermost = &section->lanes.items[side > 0 ? section->lanes.count - 1 : 0],
                      .side = side,
                      .s_m = s_m,
                      .inner = centre,
                      .outer = centre};
}

static Edge outer_edge(const LaneWalk *walk)
{
    const Lane *lane = walk->lane;
    if (lane->widths.count > 0 || lane->borders.count == 0) {
        const Cubic *width = profile_cubic(&lane->widths, walk->s_m);
        return (Edge){walk->inner.t_m + walk->side * cubic_value(width, walk->s_m),
                      walk->inner.slope + walk->side * cubic_slope(width, walk->s_m)};
    }
    /* Writers disagree on the sign of a border on the right, so the lane's side decides it. */
    const Cubic *border = profile_cubic(&lane->borders, walk->s_m);
    double written_m = cubic_value(border, walk->s_m);
    int sign = written_m < 0 ? -walk->side : walk->side;
    return (Edge){sign * written_m, sign * cubic_slope(border, walk->s_m)};
}

static bool walk_outwards(LaneWalk *walk)
{
    if (walk->lane == walk->outermost) {
        return false;
    }
    walk->lane += walk->side;
    walk->inner = walk->outer;
    Edge outer = outer_edge(walk);
    bool has_negative_width = (outer.t_m - walk->inner.t_m) * walk->side < 0;
    walk->outer = has_negative_width ? walk->inner : outer;
    return true;
}

static LaneWalk walk_to(const RoadCut *cut, const Lane *lane)
{
    LaneWalk walk = walk_from_centre(cut, lane->id > 0 ? 1 : -1);
    while (walk.lane != lane && walk_outwards(&walk)) {
    }
    return walk;
}

LaneEdges cut_lane_edges(const RoadCut *cut, const Lane *lane)
{
    LaneWalk walk = walk_to(cut, lane);
    return (LaneEdges){walk.inner.t_m, walk.outer.t_m};
}

double cut_lane_centre(const RoadCut *cut, const Lane *lane)
{
    LaneEdges edges = cut_lane_edges(cut, lane);
    return (edges.inner_m + edges.outer_m) / 2;
}

RoadSpan cut_span(const RoadCut *cut)
{
    const Lane *lanes = cut->section->lanes.items;
    return (RoadSpan){walk_to(cut, &lanes[0]).outer.t_m,
                      walk_to(cut, &lanes[cut->section->lanes.count - 1]).outer.t_m};
}

const Lane *cut_lane_at(const RoadCut *cut, double t_m)
{
    const LaneSection *section = cut->section;
    double centre_m = profile_value(&cut->road->lane_offset, lanes_s(cut));
    bool is_left = t_m > centre_m || (t_m == centre_m && section->centre == 0);
    LaneWalk walk = walk_from_centre(cut, is_left ? 1 : -1);
    while (walk_outwards(&walk) && (t_m - walk.outer.t_m) * walk.side > 0) {
    }
    return walk.lane;
}

bool cut_is_driven_at(const RoadCut *cut, double t_m)
{
    RoadSpan span = cut_span(cut);
    return t_m > span.right_m && t_m < span.left_m && cut_lane_at(cut, t_m)->kind == LANE_DRIVING;
}

static double cross_shape_height(const CrossShape *shape, double t_m)
{
    const Profile *heights = &shape->heights;
    return heights->count > 0 ? profile_value(heights, fmax(t_m, heights->items[0].start_m)) : 0;
}

static double shape_height(const RoadCut *cut, double t_m)
{
    double s_m = fmax(cut->s_m, 0);
    size_t begun = COUNT_BEGUN(cut->road->shapes, s_m, s_m);
    if (begun == 0) {
        return 0;
    }
    const CrossShape *shape = &cut->road->shapes.items[begun - 1];
    if (begun == cut->road->shapes.count) {
        return cross_shape_height(shape, t_m);
    }
    return mix(cross_shape_height(&shape[0], t_m), cross_shape_height(&shape[1], t_m),
               (s_m - shape[0].s_m) / (shape[1].s_m - shape[0].s_m));
}

/* Above the reference line, from banking and crossfall. */
static double tilt_height(const RoadCut *cut, double t_m)
{
    const Profile *crossfall = t_m > 0 ? &cut->road->crossfall_left : &cut->road->crossfall_right;
    double fall = crossfall->count > 0 ? tan(profile_value(crossfall, lanes_s(cut))) : 0;
    return t_m * cut->axes.left.z - fabs(t_m) * fall;
}

/* `share` runs from 0 at the lane's inner edge to 1 at its outer. */
static double lane_height(const Lane *lane, double s_m, double share)
{
    size_t begun = COUNT_BEGUN(lane->heights, s_m, s_m);
    if (begun == 0) {
        return 0;
    }
    const LaneHeight *height = &lane->heights.items[begun - 1];
    double here_m = mix(height->inner_m, height->outer_m, share);
    if (begun == lane->heights.count) {
        return here_m;
    }
    return mix(here_m, mix(height[1].inner_m, height[1].outer_m, share),
               (s_m - height[0].s_m) / (height[1].s_m - height[0].s_m));
}

static double profile_height(const RoadCut *cut, double t_m)
{
    return tilt_height(cut, t_m) + shape_height(cut, t_m);
}

/* The point at t before the lane's own height raises it. `walk` is left at the lane. */
static Vec3d base_point(const RoadCut *cut, const Lane *lane, double t_m, LaneWalk *walk)
{
    double height_m = profile_height(cut, t_m);
    *walk = walk_from_centre(cut, lane->id > 0 ? 1 : -1);
    while (walk->lane != lane && walk_outwards(walk)) {
        if (walk->lane->is_level) {
            double until_m = walk->lane == lane ? t_m : walk->outer.t_m;
            height_m -= profile_height(cut, until_m) - profile_height(cut, walk->inner.t_m);
        }
    }
    Vec3d point_m = vec3d_along(cut->axes.origin_m, cut->axes.left, t_m);
    point_m.z = cut->axes.origin_m.z + height_m;
    return point_m;
}

Vec3d cut_base_point(const RoadCut *cut, double t_m)
{
    LaneWalk walk;
    return base_point(cut, cut_lane_at(cut, t_m), t_m, &walk);
}

Vec3d cut_lane_point(const RoadCut *cut, const Lane *lane, double t_m)
{
    LaneWalk walk;
    Vec3d point_m = base_point(cut, lane, t_m, &walk);
    double width_m = walk.outer.t_m - walk.inner.t_m;
    double share = width_m != 0 ? (t_m - walk.inner.t_m) / width_m : 0;
    point_m.z += lane_height(lane, walk.s_m, CLAMP(share, 0, 1));
    return point_m;
}

Vec3d cut_point(const RoadCut *cut, double t_m)
{
    return cut_lane_point(cut, cut_lane_at(cut, t_m), t_m);
}

Vec3d road_point(const Roadway *road, double s_m, double t_m)
{
    RoadCut cut = road_cut(road, s_m);
    return cut_point(&cut, t_m);
}

/* The cut a little further on, from this one's derivatives. A real cut there could belong to the
 * next record, and records miss each other by up to a millimetre. */
static RoadCut cut_moved_on(RoadCut cut, double step_m)
{
    const Roadway *road = cut.road;
    Vec3d along = {cos(cut.heading_rad), sin(cut.heading_rad), cut.slope};
    if (cut.s_m >= 0 && cut.s_m <= road->length_m) {
        const Cubic *elevation = profile_cubic(&road->elevation, cut.s_m);
        cut.slope += step_m * cubic_second_derivative(elevation, cut.s_m);
        cut.banking_rad += step_m * profile_slope(&road->banking, cut.s_m);
    }
    cut.heading_rad += step_m * cut.curvature_per_m;
    cut.s_m += step_m;
    cut.axes = cut_axes(vec3d_along(cut.axes.origin_m, along, step_m), cut.heading_rad, cut.slope,
                        cut.banking_rad);
    return cut;
}

static WorldPose surface_axes(RoadCut cut, const Lane *lane, Edge line)
{
    Vec3d origin_m = cut.axes.origin_m;
    cut.axes.origin_m = (Vec3d){0}; /* so that small differences keep their digits */
    double step_m =
        cut.s_m + 2 * TANGENT_STEP_M < cut.section->end_m ? TANGENT_STEP_M : -TANGENT_STEP_M;
    RoadCut next = cut_moved_on(cut, step_m);
    Vec3d here_m = cut_lane_point(&cut, lane, line.t_m);
    Vec3d ahead_m = cut_lane_point(&next, lane, line.t_m + line.slope * step_m);
    Vec3d along = vec3d_scale(vec3d_sub(ahead_m, here_m), 1 / step_m);
    Vec3d across = vec3d_sub(cut_lane_point(&cut, lane, line.t_m + TANGENT_STEP_M),
                             cut_lane_point(&cut, lane, line.t_m - TANGENT_STEP_M));
    Vec3d normal = vec3d_cross(along, vec3d_scale(across, 0.5 / TANGENT_STEP_M));

    WorldPose axes = cut.axes;
    axes.origin_m = vec3d_add(origin_m, here_m);
    /* Beyond the centre of a tight bend the surface folds over, and the cut's own axes stay. */
    if (vec3d_dot(normal, axes.up) > 1e-6) {
        axes.forward = vec3d_unit(along);
        axes.up = vec3d_unit(normal);
        axes.left = vec3d_cross(axes.up, axes.forward);
    }
    return axes;
}

WorldPose road_axes(const Roadway *road, double s_m, double t_m)
{
    RoadCut cut = road_cut(road, s_m);
    return surface_axes(cut, cut_lane_at(&cut, t_m), (Edge){t_m, 0});
}

WorldPose road_lane_axes(const Roadway *road, const LaneSection *section, const Lane *lane,
                         double s_m)
{
    RoadCut cut = road_cut_in(road, section, s_m);
    LaneWalk walk = walk_to(&cut, lane);
    Edge centre = {(walk.inner.t_m + walk.outer.t_m) / 2,
                   (walk.inner.slope + walk.outer.slope) / 2};
    return surface_axes(cut, lane, centre);
}
