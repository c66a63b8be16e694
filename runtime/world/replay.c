#include "world/replay.h"

#include "base/maths.h"
#include "world/land.h"
#include "world/way.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

/* No headlamp lights or dazzles anybody from farther away. */
#define SIGHT_M 1500.0

/* A track counts as on a road up to this far above or below it. */
#define ON_ROAD_M 1.0

/* A vehicle shows us its back when we are within 60 degrees of straight behind it. From the side
 * it counts as oncoming, whose glare limits are the stricter ones. */
#define BACK_VIEW_COSINE 0.5

enum {
    ROAD_CHECKS = 200
};

static const WorldPose SAME_AXES = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

static const Track *our_track(const Replay *replay)
{
    return &replay->log->tracks.items[replay->ego];
}

static bool find_road(const Replay *replay, Vec3d place_m, RoadHit *hit)
{
    if (!replay->log->has_z) {
        place_m.z = land_height(replay->land, place_m.x, place_m.y);
    }
    return road_index_surface(&replay->index, place_m, hit);
}

/* Only the origin and `up` have a meaning. */
static WorldPose ground_at(const Replay *replay, Vec3d place_m)
{
    RoadHit hit;
    if (replay->land && find_road(replay, place_m, &hit)) {
        return road_axes(hit.road, hit.s_m, hit.t_m);
    }
    WorldPose level = SAME_AXES;
    level.origin_m.z = replay->land ? land_height(replay->land, place_m.x, place_m.y) : 0;
    return level;
}

static void fill_from_ground(const Replay *replay, WorldPose *pose)
{
    const DriveLog *log = replay->log;
    WorldPose ground = ground_at(replay, pose->origin_m);
    if (!log->has_z) {
        pose->origin_m.z = ground.origin_m.z;
    }
    /* The tests on the lengths are for a vehicle or a road that stands on end. */
    Vec3d along_ground = vec3d_cross(vec3d_cross(SAME_AXES.up, pose->forward), ground.up);
    if (!log->has_pitch && vec3d_length(along_ground) > 0) {
        pose->forward = vec3d_unit(along_ground);
    }
    Vec3d left = vec3d_cross(log->has_roll ? pose->up : ground.up, pose->forward);
    if (vec3d_length(left) > 0) {
        pose->left = vec3d_unit(left);
        pose->up = vec3d_cross(pose->forward, pose->left);
    }
}

static WorldPose pose_of(const Replay *replay, const Track *track, TrackPoint point)
{
    const DriveLog *log = replay->log;
    WorldPose logged = world_pose_from(point.position_m, point.attitude);
    WorldPose pose = world_pose_local(&replay->road_axes, &logged);
    if (!log->has_z || !log->has_pitch || !log->has_roll) {
        fill_from_ground(replay, &pose);
    }
    pose.origin_m = world_pose_point(&pose, track->front_m);
    return pose;
}

static void compare_with_roads(Replay *replay)
{
    const Track *ego = our_track(replay);
    size_t count = MIN(ego->points.count, (size_t)ROAD_CHECKS);
    size_t on_road = 0;
    for (size_t i = 0; i < count; i++) {
        const TrackPoint *point = &ego->points.items[i * ego->points.count / count];
        Vec3d place_m = world_pose_local_point(&replay->road_axes, point->position_m);
        RoadHit hit;
        if (find_road(replay, place_m, &hit) &&
            (!replay->log->has_z || fabs(hit.point_m.z - place_m.z) <= ON_ROAD_M)) {
            if (on_road++ == 0) {
                replay->is_left_hand = hit.road->is_left_hand;
            }
        }
    }
    replay->share_on_road = (double)on_road / (double)count;
}

/* Whether esmini has added the header's offset depends on its version and options, and a log does
 * not say. So the reading that puts more of our track on the roads is taken. */
static bool place_on_roads(Replay *replay, const RoadNetwork *network, lid_error *error)
{
    if (!road_index_build(&replay->index, network, error)) {
        return false;
    }
    compare_with_roads(replay);
    if (replay->log->may_have_offset) {
        Replay moved = *replay;
        moved.road_axes =
            world_pose_from(network->offset_m, (Attitude){network->offset_heading_rad, 0, 0});
        compare_with_roads(&moved);
        *replay = moved.share_on_road >= replay->share_on_road ? moved : *replay;
    }
    Vec3d start_m = our_track(replay)->points.items[0].position_m;
    return replay->share_on_road > 0 ||
           lid_fail(error, replay->log->path, 0,
                    "\"%.60s\" starts at %.1f, %.1f, %.1f and is never on a road; was this drive "
                    "recorded on another road file?",
                    our_track(replay)->name, start_m.x, start_m.y, start_m.z);
}

static bool fail_for_name(const DriveLog *log, const char *name, lid_error *error)
{
    char names[400] = "";
    for (size_t i = 0; i < log->tracks.count; i++) {
        size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i > 0 ? ", " : "",
                 log->tracks.items[i].name);
    }
    return lid_fail(error, log->path, 0, "nobody is named \"%.60s\"; there are: %s", name, names);
}

/* If we stand in one place, the drive lasts as long as anybody else's track. */
static double last_time_s(const DriveLog *log, const Track *ego)
{
    double last_s = track_end_s(ego);
    for (size_t i = 0; ego->points.count == 1 && i < log->tracks.count; i++) {
        last_s = fmax(last_s, track_end_s(&log->tracks.items[i]));
    }
    return last_s;
}

bool replay_create(Replay *replay, const WorldPlan *plan, const struct Land *land, lid_error *error)
{
    const DriveLog *log = plan->log;
    assert(log->tracks.items != NULL);
    const Track *ego = plan->ego ? drive_log_find(log, plan->ego) : log->tracks.items;
    if (!ego) {
        return fail_for_name(log, plan->ego, error);
    }
    *replay = (Replay){.log = log,
                       .ego = (size_t)(ego - log->tracks.items),
                       .land = land,
                       .road_axes = SAME_AXES,
                       .start_s = fmax(track_start_s(ego), 0)};
    return !plan->network || place_on_roads(replay, plan->network, error);
}

void replay_free(Replay *replay)
{
    road_index_free(&replay->index);
}

double replay_end_s(const Replay *replay)
{
    return fmax(last_time_s(replay->log, our_track(replay)) - replay->start_s, 0);
}

/* From the last metres only, as a car's own sensors give it. */
static double curvature_per_m(const Track *track, TrackPoint now)
{
    TrackPoint behind = track_at_distance(track, now.travelled_m - CURVATURE_REACH_M);
    return (now.attitude.heading_rad - behind.attitude.heading_rad) /
           fmax(now.travelled_m - behind.travelled_m, CURVATURE_REACH_M / 2);
}

/* Along an arc from the track's last point, at its slope. */
static TrackPoint foresee(const Track *track, double travelled_m)
{
    TrackPoint point = track->points.items[track->points.count - 1];
    double length_m = travelled_m - point.travelled_m;
    double turn_rad = curvature_per_m(track, point) * length_m;
    double chord_m = turn_rad == 0 ? length_m : length_m * sin(turn_rad / 2) / (turn_rad / 2);
    double chord_rad = point.attitude.heading_rad + turn_rad / 2;
    point.position_m =
        vec3d_add(point.position_m, (Vec3d){chord_m * cos(chord_rad), chord_m * sin(chord_rad),
                                            -length_m * sin(point.attitude.pitch_rad)});
    point.attitude.heading_rad += turn_rad;
    return point;
}

bool replay_way_at(const Replay *replay, double travelled_m, WorldPose *pose)
{
    const Track *ego = our_track(replay);
    bool is_beyond = travelled_m > ego->points.items[ego->points.count - 1].travelled_m;
    bool is_foreseen = is_beyond && replay->log->is_growing;
    *pose = pose_of(replay, ego,
                    is_foreseen ? foresee(ego, travelled_m) : track_at_distance(ego, travelled_m));
    return travelled_m >= ego->points.items[0].travelled_m && (!is_beyond || is_foreseen);
}

/* A log's pitch is against the horizon, so it holds the road's slope too. Where we have no road,
 * the rise of our last metres stands for that. */
static double tilt_deg(const Replay *replay, TrackPoint ours, const WorldPose *car)
{
    RoadHit hit;
    Vec3d place_m = world_pose_local_point(&replay->road_axes, ours.position_m);
    if (replay->land && find_road(replay, place_m, &hit)) {
        Vec3d up = road_axes(hit.road, hit.s_m, hit.t_m).up;
        return degrees(asin(CLAMP(vec3d_dot(car->forward, up), -1, 1)));
    }
    TrackPoint behind = track_at_distance(our_track(replay), ours.travelled_m - CURVATURE_REACH_M);
    Vec3d step_m = vec3d_sub(ours.position_m, behind.position_m);
    double slope_rad = replay->log->has_z ? atan2(step_m.z, hypot(step_m.x, step_m.y)) : 0;
    return degrees(asin(CLAMP(car->forward.z, -1, 1)) - slope_rad);
}

static Vehicle vehicle_of(const Replay *replay, const WorldState *state, const Track *track,
                          double log_time_s)
{
    Vehicle vehicle = {.number = track->number,
                       .kind = track->kind,
                       .size = track->size,
                       .layout = vehicle_layout(track->kind, track->size, state->is_left_hand),
                       .pose = pose_of(replay, track, track_at_time(track, log_time_s))};
    Vec3d offset_m = vec3d_sub(vehicle_eyes(&vehicle), state->car.origin_m);
    vehicle.ahead_m = vec3d_dot(offset_m, state->car.forward);
    vehicle.is_oncoming =
        vehicle.ahead_m > 0
            ? vec3d_dot(offset_m, vehicle.pose.forward) < BACK_VIEW_COSINE * vec3d_length(offset_m)
            : vec3d_dot(state->car.forward, vehicle.pose.forward) < 0;
    return vehicle;
}

typedef struct Neighbour {
    const Track *track;
    double distance_m;
} Neighbour;

/* Keeps the MAX_VEHICLES nearest, in order. `nearest` has room for one more. */
static size_t insert_neighbour(Neighbour *nearest, size_t count, Neighbour next)
{
    size_t place = count;
    for (; place > 0 && nearest[place - 1].distance_m > next.distance_m; place--) {
        nearest[place] = nearest[place - 1];
    }
    nearest[place] = next;
    return MIN(count + 1, (size_t)MAX_VEHICLES);
}

/* A track with a single row, such as a parked car's, is present all the time. While the log grows,
 * that row may be the first of many. */
static bool is_present(const DriveLog *log, const Track *track, double log_time_s)
{
    bool has_begun = log_time_s >= track_start_s(track) - TRACK_ROUNDING_S;
    if (track->points.count == 1) {
        return has_begun || !log->is_growing;
    }
    return has_begun && log_time_s <= track_end_s(track) + TRACK_ROUNDING_S;
}

void replay_fill(const Replay *replay, WorldState *state)
{
    const DriveLog *log = replay->log;
    double log_time_s = replay->start_s + CLAMP(state->time_s, 0, replay_end_s(replay));
    TrackPoint ours = track_at_time(our_track(replay), log_time_s);
    state->car = pose_of(replay, our_track(replay), ours);
    state->tilt_deg = log->has_pitch ? tilt_deg(replay, ours, &state->car) : 0;
    state->travelled_m = ours.travelled_m;
    state->curvature_per_m = curvature_per_m(our_track(replay), ours);

    Neighbour nearest[MAX_VEHICLES + 1];
    size_t count = 0;
    for (const Track *track = log->tracks.items; track < log->tracks.items + log->tracks.count;
         track++) {
        if (track != our_track(replay) && is_present(log, track, log_time_s)) {
            double distance_m =
                vec3d_distance(track_at_time(track, log_time_s).position_m, ours.position_m);
            if (distance_m <= SIGHT_M) {
                count = insert_neighbour(nearest, count, (Neighbour){track, distance_m});
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        state->vehicles[i] = vehicle_of(replay, state, nearest[i].track, log_time_s);
    }
    state->vehicle_count = count;
}
