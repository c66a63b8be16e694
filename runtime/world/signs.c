#include "world/signs.h"

#include "world/roads/road.h"

/* Sheeting returns little light that strikes it more than 60° from its normal. */
#define LEAST_FACING_COSINE 0.5

typedef struct Search {
    const WorldPose *car;
    double reach_m;
    Sign *signs;
    size_t count, most;
} Search;

/* An insertion sort, which drops the farthest when the list is full. */
static void consider(Search *search, long number, const RoadSignal *signal)
{
    Vec3d offset_m = vec3d_sub(signal->axes.origin_m, search->car->origin_m);
    double distance_m = vec3d_length(offset_m);
    if (distance_m > search->reach_m || vec3d_dot(offset_m, search->car->forward) <= 0 ||
        -vec3d_dot(offset_m, signal->axes.forward) < LEAST_FACING_COSINE * distance_m ||
        signal->kind == SIGNAL_TRAFFIC_LIGHT) {
        return;
    }
    size_t place = search->count;
    for (; place > 0 && search->signs[place - 1].distance_m > distance_m; place--) {
        if (place < search->most) {
            search->signs[place] = search->signs[place - 1];
        }
    }
    if (place < search->most) {
        search->signs[place] =
            (Sign){number, signal->axes, signal->width_m, signal->height_m, distance_m};
        search->count = MIN(search->count + 1, search->most);
    }
}

static void search_course(Search *search, const WorldState *state)
{
    const Roadway *road = &world_network(state->world)->roads.items[0];
    double left_m = state->is_left_hand ? -COURSE_SIGN_LEFT_M : COURSE_SIGN_LEFT_M;
    long first = lround(fmax(ceil((state->travelled_m - COURSE_SIGN_AHEAD_M) / COURSE_M), 0));
    for (long number = first;; number++) {
        double s_m = COURSE_SIGN_AHEAD_M + COURSE_M * (double)number;
        if (s_m > state->travelled_m + search->reach_m) {
            return;
        }
        RoadSignal triangle = {
            SIGNAL_WARNING, .axes = world_pose_reversed(road_axes(road, s_m, left_m)),
            .width_m = sqrt(3) * COURSE_SIGN_RADIUS_M, .height_m = 1.5 * COURSE_SIGN_RADIUS_M};
        triangle.axes.origin_m.z += COURSE_SIGN_MIDDLE_M - COURSE_SIGN_RADIUS_M / 2;
        consider(search, number, &triangle);
    }
}

size_t signs_ahead(const WorldState *state, double reach_m, Sign *signs, size_t most)
{
    Search search = {&state->car, reach_m, signs, 0, most};
    if (world_test_track(state->world)) {
        return 0;
    }
    if (world_is_built_in(state->world)) {
        search_course(&search, state);
        return search.count;
    }
    const RoadNetwork *network = world_network(state->world);
    long number = 0;
    for (size_t i = 0; i < network->roads.count; i++) {
        const Roadway *road = &network->roads.items[i];
        for (size_t k = 0; k < road->signals.count; k++) {
            consider(&search, number++, &road->signals.items[k]);
        }
    }
    return search.count;
}
