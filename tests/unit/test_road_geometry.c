/* Roads that bend, climb and bank all at once. What the code works out by formulas and searches is
 * held against differences of its points, and against brute force. */
#include "formats/opendrive/opendrive.h"
#include "tests/unit/support.h"
#include "world/land.h"
#include "world/roads/road_index.h"
#include "world/sight.h"
#include "world/way.h"

#include <stdio.h>

#define LANE(id, width) "<lane id='" id "' type='driving'><width sOffset='0' " width "/></lane>"
#define EVEN "a='4' b='0' c='0' d='0'"
#define TWO_LANES "<left>" LANE("1", EVEN) "</left><right>" LANE("-1", EVEN) "</right>"
#define LANES "<lanes><laneSection s='0'>" TWO_LANES "</laneSection></lanes>"
#define HILLS                                                                                      \
    "<elevationProfile><elevation s='0' a='3' b='0.1' c='-0.003' d='0.00002'/></elevationProfile>" \
    "<lateralProfile><superelevation s='0' a='0.05' b='-0.001' c='0.00001' d='0'/>"                \
    "</lateralProfile>"
#define SWAYING_LANES                                                                              \
    "<lanes><laneOffset s='0' a='0.5' b='0.02' c='-0.0003' d='0'/><laneSection s='0'>"             \
    "<left>" LANE(                                                                                 \
        "1",                                                                                       \
        "a='3' b='0.01' c='0.0001' d='0'") "</left>"                                               \
                                           "<right>" LANE(                                         \
                                               "-1",                                               \
                                               "a='4' b='-0.02' c='0' d='0.000002'") "</right></"  \
                                                                                     "laneSection" \
                                                                                     "></lanes>"

#define ARC "<arc curvature='0.02'/>"
#define SPIRAL "<spiral curvStart='-0.02' curvEnd='0.04'/>"
#define CUBIC "<poly3 a='0' b='0' c='0.01' d='-0.0001'/>"
static const char *const curves[] = {ARC, SPIRAL, CUBIC};

static RoadNetwork network;
static Path path;

static void free_all(void)
{
    path_free(&path);
    network_free(&network);
}

TestSuite(road_geometry, .fini = free_all);

static const Roadway *road_of(const char *curve, const char *more)
{
    char text[4096];
    snprintf(text, sizeof text,
             "<OpenDRIVE><road id='1' length='100'><planView><geometry s='0' x='30' y='-20' "
             "hdg='0.7' length='100'>%s</geometry></planView>%s</road></OpenDRIVE>",
             curve, more);
    free_all();
    LeftOutNote note;
    MUST(opendrive_parse(span_of(text), "made.xodr", &network, &note, &error));
    return network.roads.items;
}

static void drive_from(const char *place)
{
    LanePlace start;
    path_free(&path);
    MUST(path_find_place(&network, place, NULL, &start, &error));
    MUST(path_build(&path, &network, start, NULL, &error));
}

static void expect_along(Vec3d direction, Vec3d from_m, Vec3d to_m)
{
    Vec3d way = vec3d_unit(vec3d_sub(to_m, from_m));
    EXPECT_POINT(direction, way.x, way.y, way.z);
}

Test(road_geometry, every_curve_moves_a_metre_a_metre_along_its_heading_and_turns_by_its_curvature)
{
    for (size_t i = 0; i < COUNT_OF(curves); i++) {
        const PlanCurve *curve = road_of(curves[i], LANES)->curves.items;
        for (int s_m = -8; s_m < 110; s_m += 7) {
            PlanPoint before = plan_curve_at(curve, s_m - 0.01);
            PlanPoint here = plan_curve_at(curve, s_m);
            PlanPoint after = plan_curve_at(curve, s_m + 0.01);
            EXPECT_NEAR((after.x_m - before.x_m) / 0.02, cos(here.heading_rad), 1e-6);
            EXPECT_NEAR((after.y_m - before.y_m) / 0.02, sin(here.heading_rad), 1e-6);
            EXPECT_NEAR((after.heading_rad - before.heading_rad) / 0.02, here.curvature_per_m,
                        1e-6);
        }
    }
}

Test(road_geometry, the_axes_of_a_place_and_of_a_lane_are_tangent_to_the_surface)
{
    for (size_t i = 0; i < COUNT_OF(curves); i++) {
        const Roadway *road = road_of(curves[i], HILLS SWAYING_LANES);
        const LaneSection *section = road->sections.items;
        for (int s_m = 3; s_m < 100; s_m += 8) {
            int side = s_m % 16 < 8 ? 1 : -1;
            WorldPose axes = road_axes(road, s_m, 2 * side);
            expect_along(axes.forward, road_point(road, s_m - 0.01, 2 * side),
                         road_point(road, s_m + 0.01, 2 * side));
            Vec3d across_m = vec3d_sub(road_point(road, s_m, 2 * side + 0.1), axes.origin_m);
            EXPECT_NEAR(vec3d_dot(axes.up, across_m), 0, 1e-6);
            cr_expect(axes.up.z > 0.9 && vec3d_dot(axes.left, across_m) > 0.09);
            const Lane *lane = section_lane(section, side);
            expect_along(road_lane_axes(road, section, lane, s_m).forward,
                         road_lane_axes(road, section, lane, s_m - 0.01).origin_m,
                         road_lane_axes(road, section, lane, s_m + 0.01).origin_m);
        }
    }
}

Test(road_geometry, beyond_its_end_a_road_keeps_its_last_slope)
{
    const Roadway *road = road_of(ARC, HILLS LANES);
    EXPECT_NEAR(road_point(road, 110, 0).z, 3 + 10 * 0.1, 1e-9);
    EXPECT_NEAR(road_point(road, -20, 0).z, 3 - 20 * 0.1, 1e-9);
}

Test(road_geometry, chords_between_stations_keep_to_their_tolerance_and_are_not_needlessly_short)
{
    const Roadway *road = road_of(ARC, LANES);
    Stations stations = {};
    cr_assert(section_stations(road, road->sections.items, 0.02, 50, &stations));
    /* The outer edge has a radius of 54 m, and a chord of angle a misses it by r a² / 8. */
    double longest_m = 50 * sqrt(8 * 0.02 / 54);
    for (size_t i = 1; i < stations.count; i++) {
        cr_expect_leq(stations.items[i] - stations.items[i - 1], 1.001 * longest_m);
    }
    cr_expect_lt((double)stations.count, 2 * 100 / longest_m);
    free(stations.items);
}

/* The lanes' middles are circles of 48 m and 52 m. */
Test(road_geometry, a_way_is_measured_on_its_lane_in_both_directions)
{
    road_of(ARC, LANES);
    Way way = {&network, &path};
    drive_from("1,-1,30");
    EXPECT_NEAR(path.start_m, -30 * 1.04, 1e-4);
    EXPECT_NEAR(way_end_m(&way), 70 * 1.04, 1e-4);
    EXPECT_NEAR(path_at(&path, 26).place.s_m, 55, 1e-4);
    EXPECT_NEAR(way_curvature_per_m(&way, 26), 1 / 52.0, 1e-6);
    WorldPose opposite;
    cr_assert(way_opposite_at(&way, 26, &opposite));
    WorldPose ours = path_at(&path, 26).axes;
    EXPECT_POINT(world_pose_local_point(&ours, opposite.origin_m), 0, 4, 0);
    EXPECT_POINT(world_pose_local_direction(&ours, opposite.forward), -1, 0, 0);
    drive_from("1,1,30");
    EXPECT_NEAR(way_end_m(&way), 30 * 0.96, 1e-4);
    EXPECT_NEAR(path_at(&path, -24).place.s_m, 55, 1e-4);
    EXPECT_NEAR(way_curvature_per_m(&way, 0), -1 / 48.0, 1e-6);
}

#define ENDING_LANE                                                                                \
    "<lanes><laneSection s='0'><right>" LANE("-1", EVEN)                                           \
        LANE("-2", EVEN) "</right></laneSection>"                                                  \
                         "<laneSection s='80'><right>" LANE("-1",                                  \
                                                            EVEN) "</right></laneSection></lanes>"

/* Over 50 m before the lane ends, or over 15 m from a start that is closer than that. */
Test(road_geometry, a_lane_change_is_a_smoothstep_that_the_car_faces_along)
{
    road_of("<line/>", ENDING_LANE);
    const struct {
        const char *place;
        double from_m, length_m;
    } changes[] = {{"1,-2,10", 20, 50}, {"1,-2,75", 0, 15}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        drive_from(changes[i].place);
        for (int tenth = 1; tenth < 12; tenth += 2) {
            double share = fmin(tenth / 10.0, 1);
            double along_m = changes[i].from_m + changes[i].length_m * tenth / 10;
            PathPoint point = path_at(&path, along_m);
            EXPECT_NEAR(point.t_m, -6 + 4 * (3 * square(share) - 2 * pow(share, 3)), 1e-6);
            expect_along(point.axes.forward, path_at(&path, along_m - 0.01).axes.origin_m,
                         path_at(&path, along_m + 0.01).axes.origin_m);
        }
    }
}

Test(road_geometry, the_index_finds_the_place_on_the_road_or_the_nearest_on_its_edge)
{
    const Roadway *road = road_of(SPIRAL, LANES);
    RoadIndex index;
    MUST(road_index_build(&index, &network, &error));
    uint64_t seed = 1;
    for (int i = 0; i < 300; i++) {
        double s_m = 100 * random_share(&seed);
        double t_m = 16 * random_share(&seed) - 8;
        Vec3d point_m = road_point(road, s_m, t_m);
        double outside_m = fmax(fabs(t_m) - 4, 0);
        RoadHit hit;
        cr_expect_eq(road_index_surface(&index, point_m, &hit), outside_m < 0.005);
        cr_assert(road_index_nearest(&index, point_m.x, point_m.y, outside_m + 0.01, &hit));
        EXPECT_NEAR(hit.s_m, s_m, 1e-4);
        EXPECT_NEAR(hit.t_m, CLAMP(t_m, -4, 4), 1e-4);
        EXPECT_NEAR(hit.distance_m, outside_m, 0.005);
    }
    road_index_free(&index);
}

/* The least height of a line above the land, by small steps. */
static double clearance_m(const Land *land, Vec3d from_m, Vec3d to_m)
{
    double least_m = INFINITY;
    for (int step = 0; step <= 100; step++) {
        Vec3d point_m = vec3d_mix(from_m, to_m, step / 100.0);
        least_m = fmin(least_m, point_m.z - land_height(land, point_m.x, point_m.y));
    }
    return least_m;
}

/* The paving is up to 0.3 m above the land, so a line that low may or may not meet it. */
Test(road_geometry, a_line_of_sight_is_blocked_where_it_dips_into_the_land)
{
    const Roadway *road = road_of(SPIRAL, HILLS LANES);
    Land *land = land_create(&network, NULL);
    uint64_t seed = 1;
    int counts[2] = {};
    for (int i = 0; i < 300; i++) {
        Vec3d ends_m[2];
        for (size_t end = 0; end < 2; end++) {
            ends_m[end] =
                road_point(road, 100 * random_share(&seed), 40 * random_share(&seed) - 20);
            ends_m[end].z = land_height(land, ends_m[end].x, ends_m[end].y) + 0.35;
        }
        double least_m = clearance_m(land, ends_m[0], ends_m[1]);
        if (least_m < 0 || least_m > 0.3) {
            counts[least_m < 0]++;
            cr_expect_eq(sight_is_blocked(land, ends_m[0], ends_m[1]), least_m < 0,
                         "line %d clears by %g m", i, least_m);
        }
    }
    cr_expect(counts[0] > 30 && counts[1] > 30, "%d clear, %d blocked", counts[0], counts[1]);
    land_destroy(land);
}

Test(road_geometry, lane_heights_and_shapes_blend_along_the_road_and_crossfall_drops_to_its_side)
{
    const Roadway *road = road_of(
        "<line/>", "<lateralProfile><crossfall side='left' s='0' a='0.03' b='0' c='0' d='0'/>"
                   "<shape s='20' t='-4' a='0.1' b='0' c='0' d='0'/>"
                   "<shape s='60' t='-4' a='0.5' b='0' c='0' d='0'/></lateralProfile>"
                   "<lanes><laneOffset s='0' a='-1' b='0' c='0' d='0'/>"
                   "<laneSection s='0'><left>" LANE(
                       "1", EVEN) "</left><right>"
                                  "<lane id='-1' type='driving'><width sOffset='0' " EVEN "/>"
                                  "<height sOffset='10' inner='0' outer='0.4'/><height "
                                  "sOffset='50' inner='0.2' outer='0.6'/>"
                                  "</lane></right></laneSection></lanes>");
    EXPECT_NEAR(road_point(road, 30, 2).z, 0.2 - 2 * tan(0.03), 1e-9);
    EXPECT_NEAR(road_point(road, 30, -2).z, 0.2 + 0.2, 1e-9);
    EXPECT_NEAR(road_point(road, 70, -4).z, 0.5 + 0.5, 1e-9);
    EXPECT_NEAR(road_point(road, 5, -3).z, 0, 1e-9);
}

#define OPENING_LANE                                                                               \
    "<lanes><laneSection s='0'><left>" LANE(                                                       \
        "1", EVEN) "</left></laneSection>"                                                         \
                   "<laneSection s='30'><left>" LANE("1", EVEN)                                    \
                       LANE("2", EVEN) "</left>"                                                   \
                                       "<right>" LANE("-1", EVEN) "</right></laneSection></lanes>"

static bool is_place(const char *text)
{
    LanePlace place;
    return path_find_place(&network, text, NULL, &place, NULL);
}

Test(road_geometry, a_drive_starts_on_the_longest_lane_or_at_a_place_that_exists)
{
    road_of("<line/>", OPENING_LANE);
    drive_from(NULL);
    LanePlace start = path_at(&path, 0).place;
    cr_expect(start.lane == 1 && fabs(start.s_m - 100) < 1e-9);
    cr_expect(is_place("1,1,0") && is_place("1,-1,30") && is_place("1,2,100.009"));
    const char *const others[] = {"1,1,-0.1", "1,-1,29", "1,2,100.011", "1,0,50", "1,,50",
                                  "1,1,",     "1,1,5x",  "1,1x,5",      "2,1,5",  "1,5"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        cr_expect_not(is_place(others[i]), "%s", others[i]);
    }
}

Test(road_geometry, the_land_lies_just_below_a_winding_road_and_a_little_past_both_ends)
{
    for (size_t i = 0; i < COUNT_OF(curves); i++) {
        const Roadway *road = road_of(curves[i], HILLS SWAYING_LANES);
        Land *land = land_create(&network, NULL);
        double sum_m = 0;
        for (int s_m = -4; s_m <= 104; s_m++) {
            for (int t_m = -2; t_m <= 2; t_m += 2) {
                Vec3d point_m = road_point(road, s_m, t_m);
                double gap_m = point_m.z - land_height(land, point_m.x, point_m.y);
                cr_assert(gap_m > 0.03 && gap_m < 0.35, "%g m at %d, %d", gap_m, s_m, t_m);
                sum_m += gap_m;
            }
        }
        EXPECT_NEAR(sum_m / (109 * 3), 0.125, 0.025);
        land_destroy(land);
    }
}

Test(road_geometry, the_land_round_a_level_road_is_one_level_square_out_to_the_horizon)
{
    road_of(ARC, "<elevationProfile><elevation s='0' a='50' b='0' c='0' d='0'/>"
                 "</elevationProfile>" LANES);
    Land *land = land_create(&network, NULL);
    cr_expect_eq(land->nodes.count, 1);
    cr_expect(land->root.west_m < -4000 && land->root.west_m + land->root.side_m > 4000);
    cr_expect(land->root.south_m < -4000 && land->root.south_m + land->root.side_m > 4000);
    EXPECT_NEAR(land_height(land, 3000, -500), 50 - 0.1, 1e-4);
    land_destroy(land);
}

Test(road_geometry, the_pavings_cells_follow_a_crowned_and_twisting_road_within_a_centimetre)
{
    const Roadway *road = road_of(
        SPIRAL, "<lateralProfile><superelevation s='0' a='-0.1' b='0.002' c='0' d='0'/>"
                "<shape s='0' t='-4' a='0' b='0.16' c='-0.02' d='0'/></lateralProfile>" LANES);
    Paving paving;
    cr_assert(paving_build(&paving, &network));
    cr_assert_eq(paving.grids.count, 2);
    for (const LaneGrid *grid = paving.grids.items; grid < paving.grids.items + 2; grid++) {
        /* A cell of width w misses the crown by 0.02 w² / 4, so four cells would do, and two not.
         */
        cr_expect(grid->column_count == 5 || grid->column_count == 9);
        for (size_t row = 1; row < grid->row_count; row++) {
            for (size_t column = 1; column < grid->column_count; column++) {
                const PavingPoint *from = paving_point(&paving, grid, row - 1, column - 1);
                const PavingPoint *to = paving_point(&paving, grid, row, column);
                Vec3d true_m =
                    road_point(road, (from->s_m + to->s_m) / 2, (from->t_m + to->t_m) / 2);
                EXPECT_NEAR((from->place_m.z + to->place_m.z) / 2, true_m.z, 0.01);
            }
        }
    }
    paving_free(&paving);
}

Test(road_geometry, the_paving_has_one_row_where_each_mark_starts)
{
    road_of("<line/>", "<lanes><laneSection s='0'><right><lane id='-1' type='driving'>"
                       "<width sOffset='0' " EVEN "/><roadMark sOffset='0' type='solid'/>"
                       "<roadMark sOffset='3' type='broken'/><roadMark sOffset='3' type='solid'/>"
                       "</lane></right></laneSection></lanes>");
    Paving paving;
    cr_assert(paving_build(&paving, &network));
    /* A straight road has the fewest equal steps of at most 8 m. */
    const double rows_s_m[] = {0, 3, 100 / 13.0, 200 / 13.0};
    cr_assert_eq(paving.grids.items->row_count, 15);
    for (size_t row = 0; row < COUNT_OF(rows_s_m); row++) {
        EXPECT_NEAR(paving_point(&paving, paving.grids.items, row, 0)->s_m, rows_s_m[row], 1e-9);
    }
    paving_free(&paving);
}
