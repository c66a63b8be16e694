/* The land, lines of sight and the drawn ground, against roads whose shape is known. */
#include "formats/opendrive/opendrive.h"
#include "scene/builders/build.h"
#include "support.h"
#include "world/land.h"
#include "world/roads/road_index.h"
#include "world/sight.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

#define LANE "<width sOffset='0' a='4' b='0' c='0' d='0'/></lane>"
#define ROAD(id, place, heights, banking)                                                          \
    "<road id='" id "' length='400' junction='-1'><planView><geometry s='0' " place                \
    " length='400'><line/></geometry></planView><elevationProfile><elevation s='0' " heights       \
    " d='0'/></elevationProfile><lateralProfile><superelevation s='0' a='" banking                 \
    "' b='0' c='0' d='0'/></lateralProfile><lanes><laneSection s='0'><left><lane id='1' "          \
    "type='driving'>" LANE "</left><center><lane id='0'/></center><right><lane id='-1' "           \
    "type='driving'>" LANE "</right></laneSection></lanes></road>"
#define EASTWARD "x='0' y='0' hdg='0'"

static Land *land_of(const char *roads, RoadNetwork *network)
{
    char text[4096];
    snprintf(text, sizeof text, "<OpenDRIVE><header/>%s</OpenDRIVE>", roads);
    LeftOutNote note;
    MUST(opendrive_parse((Span){text, strlen(text)}, "made.xodr", network, &note, &error));
    Land *land = land_create(network, NULL);
    cr_assert_not_null(land);
    return land;
}

/* The crest is z = 20 - k (x - 200)². Two points at a height h above it, each d from its top, see
 * each other until k d² = h: here until d = 44.7 m. */
Test(sight, ends_where_the_chord_touches_a_crest)
{
    RoadNetwork network;
    Land *land = land_of(ROAD("1", EASTWARD, "a='0' b='0.2' c='-0.0005'", "0"), &network);
    for (int d_m = 10; d_m < 190; d_m++) {
        double z_m = 20 - 0.0005 * d_m * d_m + 1;
        cr_expect_eq(
            sight_is_blocked(land, (Vec3d){200 - d_m, -2, z_m}, (Vec3d){200 + d_m, 2, z_m}),
            d_m > 44, "at %d m", d_m);
    }
    cr_expect(sight_is_blocked(land, (Vec3d){50, 20, 12}, (Vec3d){350, 20, 12}), "by the land");
    land_destroy(land);
    network_free(&network);
}

Test(sight, passes_under_a_bridge_but_not_through_it)
{
    RoadNetwork network;
    Land *land = land_of(ROAD("1", EASTWARD, "a='0' b='0' c='0'", "0")
                             ROAD("2", "x='200' y='-200' hdg='1.5708'", "a='6' b='0' c='0'", "0"),
                         &network);
    cr_expect_not(sight_is_blocked(land, (Vec3d){100, -2, 0.65}, (Vec3d){300, 2, 1.1}));
    cr_expect(sight_is_blocked(land, (Vec3d){200, -2, 1}, (Vec3d){200, -2, 7}));
    land_destroy(land);
    network_free(&network);
}

Test(land, lies_just_below_a_banked_slope_and_behind_its_start)
{
    RoadNetwork network;
    Land *land = land_of(ROAD("1", EASTWARD, "a='0' b='0.1' c='0'", "0.1"), &network);
    for (int x_m = -4; x_m < 400; x_m++) {
        for (int y_m = -3; y_m <= 3; y_m++) {
            double road_m = 0.1 * x_m + y_m * tan(0.1) * hypot(1, 0.1);
            double gap_m = road_m - land_height(land, x_m, y_m);
            cr_assert(gap_m > 0.05 && gap_m < 0.3, "%g m at %d, %d", gap_m, x_m, y_m);
        }
    }
    land_destroy(land);
    network_free(&network);
}

Test(land, has_no_lumps_beside_an_even_slope_that_runs_across_its_lattice)
{
    RoadNetwork network;
    Land *land = land_of(ROAD("1", "x='0' y='0' hdg='0.3'", "a='0' b='0.06' c='0'", "0"), &network);
    for (int s_m = 100; s_m < 300; s_m++) {
        for (int t_m = -9; t_m <= 9; t_m++) {
            Vec3d point_m = world_pose_point(
                &(WorldPose){.forward = {cos(0.3), sin(0.3)}, .left = {-sin(0.3), cos(0.3)}},
                (Vec3d){s_m, t_m, 0});
            cr_assert_float_eq(land_height(land, point_m.x, point_m.y), 0.06 * s_m - 0.1, 0.03);
        }
    }
    land_destroy(land);
    network_free(&network);
}

/* The height of the highest ground that the scene draws above or below a point, from that point. */
static double drawn_height_m(const Scene *scene, vec3s point_m)
{
    double highest_m = -INFINITY;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        vec3s at_m = pose_local_point(&instance->pose, point_m);
        const Mesh *mesh = instance->mesh;
        bool is_near = at_m.x >= mesh->bounds.low_m.x && at_m.x <= mesh->bounds.high_m.x &&
                       at_m.y >= mesh->bounds.low_m.y && at_m.y <= mesh->bounds.high_m.y;
        for (size_t k = 0; is_near && instance->part >= PART_GROUND && k < mesh->indices.count;
             k += 3) {
            double area = 0;
            double moment = 0;
            bool is_inside = true;
            for (size_t corner = 0; is_inside && corner < 3; corner++) {
                vec3s a = glms_vec3_sub(mesh_corner(mesh, k + (corner + 1) % 3)->position_m, at_m);
                vec3s b = glms_vec3_sub(mesh_corner(mesh, k + (corner + 2) % 3)->position_m, at_m);
                double weight = (double)a.x * b.y - (double)a.y * b.x;
                is_inside = weight >= 0;
                area += weight;
                moment += weight * (mesh_corner(mesh, k + corner)->position_m.z - at_m.z);
            }
            highest_m = is_inside && area > 0 ? fmax(highest_m, moment / area) : highest_m;
        }
    }
    return highest_m;
}

/* Roads overlap in junctions, so the drawn surface may be that of another road at the same place.
 */
static void expect_drawn_at(Scene *scene, WorldState state, const RoadIndex *index, Vec3d point_m,
                            const char *path)
{
    SceneSettings settings = scene_defaults();
    settings.is_bare = true;
    state.car = world_pose_from(point_m, (Attitude){0});
    MUST(scene_build(scene, &settings, &state, &error));
    double above_m = drawn_height_m(scene, vector(0, 0, 0));
    cr_assert_gt(above_m, -0.02, "%s: a hole at %.2f, %.2f", path, point_m.x, point_m.y);
    RoadHit hit;
    point_m.z += above_m;
    cr_assert(road_index_surface(index, point_m, &hit));
    cr_expect_float_eq(point_m.z, hit.point_m.z, 0.02, "%s: %.3f m off at %.2f, %.2f", path,
                       point_m.z - hit.point_m.z, point_m.x, point_m.y);
}

/* Takes over the network. */
static void expect_network_drawn(RoadNetwork network, const char *path)
{
    RoadIndex index;
    MUST(road_index_build(&index, &network, &error));
    World *world = world_create(&(WorldPlan){.network = &network}, &DRIVE_DEFAULTS, NULL);
    cr_assert_not_null(world);
    WorldState state;
    world_at(world, 0, &state);
    Scene scene = {0};
    uint64_t seed = 1;
    for (size_t i = 0; i < 3000; i++) {
        const Roadway *road = &network.roads.items[i % network.roads.count];
        RoadCut cut = road_cut(road, road->length_m * mix(0.01, 0.99, random_share(&seed)));
        RoadSpan span = cut_span(&cut);
        double t_m = mix(span.right_m, span.left_m, mix(0.02, 0.98, random_share(&seed)));
        if (cut_lane_at(&cut, t_m)->kind == LANE_DRIVING) {
            expect_drawn_at(&scene, state, &index, cut_point(&cut, t_m), path);
        }
    }
    scene_free(&scene);
    world_destroy(world);
    road_index_free(&index);
    network_free(&network);
}

static void expect_drawn(const char *path)
{
    RoadNetwork network;
    LeftOutNote note;
    MUST(opendrive_read(path, &network, &note, &error));
    expect_network_drawn(network, path);
}

Test(scenery, draws_a_far_road_once_the_car_is_there)
{
    RoadNetwork network;
    land_destroy(land_of(ROAD("1", EASTWARD, "a='0' b='0' c='0'", "0")
                             ROAD("2", "x='9000' y='0' hdg='0'", "a='5' b='0' c='0'", "0"),
                         &network));
    expect_network_drawn(network, "two roads 9 km apart");
}

Test(scenery, draws_every_driving_lane_within_2_cm_of_its_surface)
{
    expect_drawn("samples/country_road.xodr");
    const char *folder = getenv("LID_ROADS");
    if (folder && *folder) {
        char pattern[4096];
        glob_t found;
        snprintf(pattern, sizeof pattern, "%s/*.xodr", folder);
        cr_assert_eq(glob(pattern, 0, NULL, &found), 0);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            expect_drawn(found.gl_pathv[i]);
        }
        globfree(&found);
    }
}
