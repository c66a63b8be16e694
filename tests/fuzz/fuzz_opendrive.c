/* A road file that is read must also be driven and indexed, with finite results. */
#include "formats/opendrive/opendrive.h"
#include "tests/fuzz/exercise.h"
#include "world/roads/path.h"
#include "world/roads/road_index.h"

/* Longer networks are valid, but would take all of the fuzzer's time. */
#define QUICK_LENGTH_M 2000

static void drive(const RoadNetwork *network)
{
    lid_error error = {0};
    LanePlace place;
    Path path = {0};
    RoadIndex index = {0};
    if (road_index_build(&index, network, &error) &&
        path_find_place(network, NULL, NULL, &place, &error)) {
        insist(path_build(&path, network, place, NULL, &error), "the default place can be driven",
               &error);
        for (int i = -1; i < 10; i++) {
            double distance_m = mix(path.start_m, path.end_m, i / 8.0);
            PathPoint point = path_at(&path, distance_m);
            Vec3d above_m = world_pose_point(&point.axes, (Vec3d){1, 1, 1});
            insist(isfinite(vec3d_length(above_m)), "a pose is finite", &error);
            RoadHit hit;
            road_index_nearest(&index, above_m.x, above_m.y, 100, &hit);
            path_opposite_at(&path, network, distance_m, &point);
        }
    }
    path_free(&path);
    road_index_free(&index);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    RoadNetwork network;
    LeftOutNote note;
    lid_error error = {0};
    if (opendrive_parse((Span){(const char *)data, size}, "input", &network, &note, &error)) {
        double length_m = 0;
        for (size_t i = 0; i < network.roads.count; i++) {
            length_m += network.roads.items[i].length_m;
        }
        if (length_m < QUICK_LENGTH_M) {
            drive(&network);
        }
    } else {
        insist(strncmp(error.message, "input:", strlen("input:")) == 0, "an error names the file",
               &error);
    }
    network_free(&network);
    return 0;
}
