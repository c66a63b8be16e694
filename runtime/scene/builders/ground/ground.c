#include "scene/builders/ground/ground.h"

#include "base/maths.h"
#include "scene/builders/ground/road_mesh.h"

/* How far roads are drawn. A high beam of 100,000 cd gives less than 0.2 lx there. */
#define SIGHT_M 750.0

/* The built-in road looks the same after each ROAD_PATTERN_M. So one piece of it is built, a whole
 * circle or a straight from horizon to horizon, and its middle is moved to where it is needed. */
#define STRAIGHT_REACH_M (21 * ROAD_PATTERN_M)
#define CHORD_TOLERANCE_M 0.01

static double piece_reach_m(const Roadway *road)
{
    double curvature_per_m = road->curves.items[0].curvature_per_m;
    return curvature_per_m != 0 ? PI / fabs(curvature_per_m) : STRAIGHT_REACH_M;
}

static double piece_middle_m(const Roadway *road)
{
    return ceil(piece_reach_m(road) / ROAD_PATTERN_M) * ROAD_PATTERN_M;
}

static bool list_stations(const Roadway *road, Stations *stations)
{
    double curvature_per_m = fabs(road->curves.items[0].curvature_per_m);
    double reach_m = piece_reach_m(road);
    /* A chord of length c misses its arc by c² k / 8. On the straight, the steps grow with the
     * square of the distance, since few are needed far away. */
    int steps = curvature_per_m > 0
                    ? (int)ceil(reach_m / sqrt(8 * CHORD_TOLERANCE_M / curvature_per_m))
                    : 4;
    for (int i = -steps; i <= steps; i++) {
        double share = (double)i / steps;
        share *= curvature_per_m > 0 ? 1 : fabs(share);
        if (!LIST_PUSH(*stations, piece_middle_m(road) + share * reach_m)) {
            return false;
        }
    }
    return true;
}

static bool build_piece(Chunks *chunks, const Roadway *road)
{
    Stations stations = {0};
    Paving paving = {0};
    bool ok = list_stations(road, &stations) &&
              paving_add_section(&paving, road, &road->sections.items[0], &stations) &&
              road_mesh_add_section(chunks, &paving, NULL, 0) && chunks_finish(chunks);
    free(stations.items);
    paving_free(&paving);
    return ok;
}

static void show_piece(Chunks *chunks, const Site *site, const Roadway *road)
{
    const WorldPose *car = &site->state->car;
    bool is_straight = road->curves.items[0].curvature_per_m == 0;
    double s_m = is_straight ? round(car->origin_m.x / ROAD_PATTERN_M) * ROAD_PATTERN_M : 0;
    WorldPose target = road_cut(road, s_m).axes;
    WorldPose middle = road_cut(road, piece_middle_m(road)).axes;
    WorldPose viewer = world_pose_within(&middle, world_pose_local(&target, car));
    chunks_show(chunks, site->scene, &viewer, STRAIGHT_REACH_M);
}

static bool build_section(Chunks *chunks, const World *world, size_t first_grid)
{
    const Land *land = world_land(world);
    return road_mesh_add_section(chunks, &land->paving, land, first_grid);
}

void ground_show(Ground *ground, const Site *site)
{
    const World *world = site->state->world;
    const Land *land = world_land(world);
    const Roadway *built_in = world_is_built_in(world) ? world_network(world)->roads.items : NULL;
    if (!ground->is_ready) {
        ground->is_ready = built_in ? build_piece(&ground->piece, built_in)
                                    : road_mesh_plan(&ground->roads, &land->paving);
    }
    if (!ground->is_ready) {
        ground_free(ground);
        site->scene->out_of_memory = true;
    } else if (built_in) {
        show_piece(&ground->piece, site, built_in);
    } else {
        districts_show(&ground->roads, site, SIGHT_M, build_section);
        land_meshes_show(&ground->land, site, land, SIGHT_M);
    }
}

void ground_free(Ground *ground)
{
    chunks_free(&ground->piece);
    districts_free(&ground->roads);
    land_meshes_free(&ground->land);
    ground->is_ready = false;
}
