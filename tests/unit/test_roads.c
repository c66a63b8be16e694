/* Run from the top of the tree. LID_ROADS may name a folder of road files with an expected.tsv. */
#include "formats/base/file.h"
#include "formats/opendrive/opendrive.h"
#include "tests/unit/support.h"
#include "world/roads/path.h"
#include "world/roads/road_index.h"

#include <stdio.h>

#define DETAILS "tests/fixtures/opendrive/details.xodr"
#define JUNCTIONS "tests/fixtures/opendrive/junctions.xodr"

static RoadNetwork network;
static LeftOutNote note;
static Path path;

static void free_all(void)
{
    path_free(&path);
    network_free(&network);
}

TestSuite(roads, .fini = free_all);

static const Roadway *open_roads(const char *file)
{
    free_all();
    MUST(opendrive_read(file, &network, &note, &error));
    return network.roads.items;
}

static void drive(const char *place, const char *route)
{
    LanePlace start;
    path_free(&path);
    MUST(path_find_place(&network, place, route, &start, &error));
    MUST(path_build(&path, &network, start, route, &error));
}

static void expect_at(Vec3d found, double x, double y, double z)
{
    cr_expect_lt(vec3d_distance(found, (Vec3d){x, y, z}), 1e-4, "(%f, %f, %f) is not (%f, %f, %f)",
                 found.x, found.y, found.z, x, y, z);
}

/* No step jumps, turns sharply or leaves the road. */
static void expect_smooth_path(void)
{
    const double step_m = 0.5;
    RoadIndex index;
    MUST(road_index_build(&index, &network, &error));
    for (int i = 0; path.start_m + (i + 1) * step_m < path.end_m + (path.is_ring ? 10 : 0); i++) {
        PathPoint from = path_at(&path, path.start_m + i * step_m);
        PathPoint to = path_at(&path, path.start_m + (i + 1) * step_m);
        Vec3d moved = world_pose_local_point(&from.axes, to.axes.origin_m);
        RoadHit hit;
        cr_assert_lt(vec3d_distance(moved, (Vec3d){step_m, 0, 0}), 0.15, "road %s lane %d at %f",
                     from.place.road->id, from.place.lane, from.place.s_m);
        cr_assert(road_index_surface(&index, from.axes.origin_m, &hit));
        cr_assert_lt(vec3d_distance(hit.point_m, from.axes.origin_m), 0.06);
    }
    road_index_free(&index);
}

static void check_expected_row(const char *folder, char *row)
{
    enum {
        FILE_NAME,
        ROAD,
        LANE,
        S,
        X,
        Y,
        Z,
        HEADING,
        TOLERANCE = 12,
        COLUMNS
    };
    char *cells[COLUMNS];
    double values[COLUMNS];
    for (size_t i = 0; i < COLUMNS; i++) {
        cells[i] = strtok_r(i == 0 ? row : NULL, "\t", &row);
        cr_assert_not_null(cells[i]);
        values[i] = strtod(cells[i], NULL);
    }
    char file[1024];
    snprintf(file, sizeof file, "%s/%s", folder, cells[FILE_NAME]);
    open_roads(file);
    const Roadway *road = network_find_road(&network, cells[ROAD]);
    cr_assert_not_null(road);
    RoadCut cut = road_cut(road, values[S]);
    const Lane *lane = section_lane(cut.section, (int)values[LANE]);
    cr_assert_not_null(lane);
    Vec3d found = cut_point(&cut, lane->id == 0 ? 0 : cut_lane_centre(&cut, lane));
    double miss_m = vec3d_distance(found, (Vec3d){values[X], values[Y], values[Z]});
    cr_expect_leq(miss_m, values[TOLERANCE], "%s at %s: %f m", file, cells[S], miss_m);
    cr_expect_lt(fabs(remainder(cut.heading_rad - values[HEADING], 2 * PI)), 1e-4, "%s", file);
    drive(NULL, NULL);
    expect_smooth_path();
}

Test(roads, public_files_have_the_expected_points_and_can_be_driven)
{
    const char *folder = getenv("LID_ROADS");
    if (!folder || !folder[0]) {
        cr_skip_test("ROADS names no folder");
    }
    char row[1024];
    snprintf(row, sizeof row, "%s/expected.tsv", folder);
    FILE *table = fopen(row, "r");
    cr_assert(table && fgets(row, sizeof row, table));
    size_t count = 0;
    for (; fgets(row, sizeof row, table); count++) {
        check_expected_row(folder, row);
    }
    fclose(table);
    cr_expect_gt(count, 0);
}

Test(roads, a_spiral_has_the_tabulated_fresnel_integrals)
{
    PlanCurve curve = {.length_m = 100, .kind = PLAN_SPIRAL, .end_curvature_per_m = PI / 100};
    cr_assert(plan_curve_finish(&curve));
    PlanPoint end = plan_curve_at(&curve, 100);
    expect_at((Vec3d){end.x_m, end.y_m, end.heading_rad}, 77.98934, 43.82591, PI / 2);
    free(curve.knots.items);
}

Test(roads, borders_shapes_heights_and_level_lanes_make_the_surface)
{
    const Roadway *road = open_roads(DETAILS);
    RoadCut cut = road_cut(road, 20);
    cr_expect_float_eq(cut_span(&cut).right_m, -7, 1e-9);
    expect_at(cut_point(&cut, -2), 20, -2, 0.02 * 8 / 2);
    expect_at(road_point(road, 60, 1.5), 60, 1.5, 0.15);
    expect_at(road_point(road, 160, 1.5), 160, 1.5 * cos(0.1), 0.15);
    expect_at(road_point(road, 160, -2), 160, -2 * cos(0.1), -2 * sin(0.1));
    expect_at(road_axes(road, 160, -2).up, 0, -sin(0.1), cos(0.1));
}

Test(roads, a_double_centre_line_reads_from_left_to_right)
{
    const RoadMark *mark = section_lane(open_roads(DETAILS)->sections.items, 0)->marks.items;
    cr_assert_eq(mark->line_count, 2);
    cr_expect(mark->lines[0].t_offset_m > 0 && mark->lines[0].gap_m == 0);
    cr_expect(mark->lines[1].t_offset_m < 0 && mark->lines[1].gap_m > 0);
    cr_expect_eq(mark->lines[1].colour, MARK_YELLOW);
}

Test(roads, repeats_outlines_and_signs_stand_in_their_places)
{
    const Roadway *road = open_roads(DETAILS);
    const RoadObject *objects = road->objects.items;
    cr_assert_eq(road->objects.count, 7);
    cr_expect_eq(objects[1].kind, OBJECT_GUIDE_POST);
    expect_at(objects[1].axes.origin_m, 75, -9, 0);
    cr_assert(objects[5].kind == OBJECT_RAIL && objects[5].shape == SHAPE_STRIP);
    expect_at(objects[5].corners.items[objects[5].corners.count - 1].foot_m, 70, -9, 0);
    expect_at(objects[6].corners.items[0].foot_m, 66, -20, 0);
    expect_at(objects[6].corners.items[1].foot_m, 60, -16, 0);
    cr_expect_eq(road->signals.items[0].kind, SIGNAL_STOP);
    expect_at(road->signals.items[0].axes.forward, -1, 0, 0);
    cr_expect_str_eq(note.text, DETAILS ": left out 1 painted or flat object (line 22)");
}

Test(roads, a_path_leaves_a_lane_before_it_ends)
{
    open_roads(DETAILS);
    drive("a,b,-2,45", NULL);
    expect_at(path_at(&path, 0).axes.origin_m, 45, -5.5, 0);
    expect_at(path_at(&path, 30).axes.origin_m, 75, -3.75, 0);
    expect_at(path_at(&path, 60).axes.origin_m, 105, -2, 0);
}

Test(roads, the_straightest_way_crosses_junctions_and_missing_links)
{
    open_roads(JUNCTIONS);
    cr_expect(strstr(note.text, "1 link to a missing road"));
    drive(NULL, NULL);
    expect_at(path_at(&path, 1000).axes.origin_m, 200, -2, 0);
    drive("last,-1,5", NULL);
    expect_at(path_at(&path, -190).axes.origin_m, 5, -2, 0);
    network_keep_left(&network);
    drive(NULL, NULL);
    expect_at(path_at(&path, 195).axes.origin_m, 195, 2, 0);
}

Test(roads, a_route_turns_and_is_measured_on_its_lane)
{
    open_roads(JUNCTIONS);
    drive(NULL, "west,north");
    double distance_m = 100 + 12 * PI / 2 + 5;
    expect_at(path_at(&path, distance_m).axes.origin_m, 112, 15, 0);
    PathPoint opposite;
    cr_assert(path_opposite_at(&path, &network, distance_m, &opposite));
    expect_at(opposite.axes.origin_m, 108, 15, 0);
    expect_at(opposite.axes.forward, 0, -1, 0);
    Path broken;
    lid_error error = {0};
    cr_expect_not(path_build(&broken, &network, opposite.place, "north,last", &error));
    cr_expect(strstr(error.message, "does not lead to road last"));
    path_free(&broken);
}

Test(roads, the_sample_is_a_smooth_ring)
{
    open_roads("samples/country_road.xodr");
    cr_expect_str_empty(note.text);
    drive(NULL, NULL);
    cr_assert(path.is_ring);
    expect_smooth_path();
    expect_at(path_at(&path, 10 - 2 * path.loop_m).axes.origin_m, 10, -1.75, 0);
}

Test(roads, a_road_ends_with_its_last_geometry)
{
    Span text = span_of("<OpenDRIVE><road id='1' length='90'><planView>"
                        "<geometry s='0' x='0' y='0' hdg='0' length='50'><line/></geometry>"
                        "</planView></road></OpenDRIVE>");
    MUST(opendrive_parse(text, "x", &network, &note, &error));
    cr_expect_eq(network.roads.items[0].sections.items[0].end_m, 50);
    cr_expect(strstr(note.text, "1 road's end with no geometry"));
}

Test(roads, a_bad_file_is_refused_with_its_line_and_cause)
{
    static const char *const cases[][3] = {
        {"length=\"200\">", "length=\"-20\">", "x:3: <road> has a negative length"},
        {"geometry s=\"0", "geometry s=\"5", "x:4: road a,b has no <geometry> from s = 0 to 5"},
        {"a=\"0.1\"", "a=\"nan\"", "x:6: \"nan\" in <superelevation a> is not a number"},
        {"id=\"-2\"", "id=\"-1\"", "x:14: the section has lane -1 twice"},
        {"a=\"4\" b=\"0\"", "a=\"4\" b=\"9\"", "x:14: <width> reaches"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer text = {0};
        MUST(file_read(DETAILS, &text, &error));
        memcpy(strstr(text.items, cases[i][0]), cases[i][1], strlen(cases[i][1]));
        lid_error error = {0};
        cr_expect_not(opendrive_parse(span_of(text.items), "x", &network, &note, &error));
        cr_expect(strstr(error.message, cases[i][2]), "%s", error.message);
        network_free(&network);
        buffer_free(&text);
    }
}
