#include "tools/lab/drive/drive_options.h"

#include "formats/base/file.h"
#include "formats/drive/drive_log.h"
#include "formats/opendrive/opendrive.h"
#include "simulation/judging/stepper.h"
#include "world/heading_check.h"

/* Our own choice: a car may cut a corner or park, but not drive mostly beside the road. */
#define LEAST_SHARE_ON_ROAD 0.8

void add_drive_options(OptionSet *set, DriveOptions *options, Drive *drive)
{
    const Option rows[] = {
        {"road", "FILE.xodr", OPTION_TEXT, &options->road_path,
         "an OpenDRIVE road (the built-in one)"},
        {"place", "ROAD,LANE,S", OPTION_TEXT, &options->plan.place,
         "where we start (on the longest driving lane)"},
        {"route", "ROAD,ROAD,...", OPTION_TEXT, &options->plan.route,
         "the way through junctions (the straightest)"},
        {"drive", "FILE.csv|-", OPTION_TEXT, &options->log_path,
         "replay a log of vehicles, or follow it as it comes"},
        {"ego", "NAME", OPTION_TEXT, &options->plan.ego, "our vehicle in that log (the first)"},
        {"left-hand", NULL, OPTION_FLAG, &drive->is_left_hand, "left-hand traffic"},
        {"speed", "M/S", OPTION_NUMBER, &drive->speed_m_s, "of our car (0, or that of the traffic)",
         0, 100},
        {"curve", CURVE_NAMES, OPTION_CHOICE, &drive->curve, "of the built-in road (straight)"},
        {"radius", "METRES", OPTION_NUMBER, &drive->radius_m, "of the curve (230)", 40, 5000},
        {"pitch", "DEGREES", OPTION_NUMBER, &drive->pitch_deg, "how far the car nods (0)", 0, 5},
        {"traffic", TRAFFIC_NAMES, OPTION_CHOICE, &drive->traffic, "other cars (none)"},
        {"traffic-speed", "M/S", OPTION_NUMBER, &drive->traffic_speed_m_s, "of oncoming cars (25)",
         0, 100},
    };
    OPTIONS_ADD(set, "Driving (see lid-drives(7))", rows);
}

static bool check_together(const DriveOptions *options, const Drive *drive, const OptionSet *set,
                           lid_error *error)
{
    bool has_road = options->road_path != NULL;
    bool has_log = options->log_path != NULL;
    const OptionScope scopes[] = {
        {"place", has_road && !has_log, "--road without --drive"},
        {"route", has_road && !has_log, "--road without --drive"},
        {"ego", has_log, "--drive"},
        {"curve", !has_road, "the built-in road, not for --road"},
        {"radius", !has_road, "the built-in road, not for --road"},
        {"speed", !has_log, "a run without --drive, whose log gives the speed"},
        {"traffic", !has_log, "a run without --drive, whose log gives the traffic"},
        {"traffic-speed", !has_log, "a run without --drive, whose log gives the traffic"},
    };
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error) &&
           (!options_have(set, "radius") || drive->curve != CURVE_NONE ||
            lid_fail(error, NULL, 0, "--radius needs --curve left or --curve right"));
}

static bool read_road(DriveOptions *options, const Drive *drive, lid_error *error)
{
    LeftOutNote note = {""};
    if (!opendrive_read(options->road_path, &options->network, &note, error)) {
        return false;
    }
    if (note.text[0]) {
        drive_warn(options->listener, "%s", note.text);
    }
    if (drive->is_left_hand) {
        network_keep_left(&options->network);
    }
    options->plan.network = &options->network;
    return true;
}

bool drive_options_are_live(const DriveOptions *options)
{
    return options->log_path && strcmp(options->log_path, "-") == 0;
}

PoseState drive_options_advance(DriveOptions *options, long cycle, const CameraSettings *camera,
                                bool waits, lid_error *error)
{
    const double spare_s = 2.5; /* lidview may step so far back, to catch up */
    double memory_s = camera->delay_s + (camera->rate_hz > 0 ? 1 / camera->rate_hz : 0) + spare_s;
    return drive_options_are_live(options)
               ? pose_stream_advance(&options->stream, cycle_time_s(cycle), memory_s, waits, error)
               : POSES_READY;
}

static bool read_log(DriveOptions *options, lid_error *error)
{
    options->plan.log = &options->log;
    if (drive_options_are_live(options)) {
        return pose_stream_open(&options->stream, &options->log, options->plan.ego,
                                options->listener, error);
    }
    return drive_log_read(&options->log, options->log_path, error);
}

static void warn_of_headings(const DriveOptions *options)
{
    HeadingDoubt doubt = drive_log_doubt_headings(&options->log);
    if (doubt.track) {
        drive_warn(options->listener,
                   "%s: \"%.60s\" moves against its heading, by %.0f° on average, so it may face "
                   "the wrong way; %s%s",
                   options->log.path, doubt.track->name, doubt.mean_miss_deg,
                   doubt.better_sense ? "its headings would fit if read "
                                      : "unless it reverses, check the unit of the headings",
                   doubt.better_sense ? doubt.better_sense : "");
    }
}

static void warn_of_log(const DriveOptions *options)
{
    const DriveLog *log = &options->log;
    double share_on_road = world_share_on_road(options->world);
    if (log->lacks_sizes) {
        VehicleSize size = vehicle_usual_size(VEHICLE_CAR);
        drive_warn(options->listener,
                   "%s: road users with no size are taken for cars of %g x %g x %g m", log->path,
                   size.length_m, size.width_m, size.height_m);
    }
    if (log->ignored_columns[0]) {
        drive_warn(options->listener, "%s: these columns are unknown, and ignored: %s", log->path,
                   log->ignored_columns);
    }
    const Track *ours =
        options->plan.ego ? drive_log_find(log, options->plan.ego) : log->tracks.items;
    if (ours->points.count == 1 && !log->is_growing) {
        drive_warn(options->listener, "%s: our vehicle \"%s\" has a single row, so we stand still",
                   log->path, ours->name);
    }
    if (world_log_start_s(options->world) > 0) {
        drive_warn(options->listener,
                   "%s: times count from our first row, which is at %.13g s in the log", log->path,
                   world_log_start_s(options->world));
    }
    if (!options->road_path && log->may_have_offset) {
        drive_warn(options->listener,
                   "%s: with no --road, this drive is replayed on the built-in road", log->path);
    }
    if (options->road_path && share_on_road < LEAST_SHARE_ON_ROAD) {
        drive_warn(options->listener, "%s: only %.0f %% of our track is on the roads of %s",
                   log->path, 100 * share_on_road, options->road_path);
    }
}

bool drive_options_open(DriveOptions *options, Drive *drive, const OptionSet *set,
                        lid_lab_listener listener, lid_error *error)
{
    options->listener = listener;
    if (drive->traffic != TRAFFIC_NONE && !options_have(set, "speed")) {
        drive->speed_m_s = drive->traffic_speed_m_s;
    }
    if (!check_together(options, drive, set, error) ||
        (options->road_path && !read_road(options, drive, error)) ||
        (options->log_path && !read_log(options, error))) {
        return false;
    }
    lid_error cause = {0};
    options->world = world_create(&options->plan, drive, &cause);
    if (!options->world) {
        /* A log's errors name their file already. */
        return lid_fail_as(cause.status, error, options->log_path ? NULL : options->road_path, 0,
                           "%s", cause.message);
    }
    if (options->log_path) {
        warn_of_log(options);
        warn_of_headings(options);
    }
    bool wants_oncoming = drive->traffic == TRAFFIC_ONCOMING || drive->traffic == TRAFFIC_MIXED;
    if (wants_oncoming && !world_has_opposite_lane(options->world)) {
        drive_warn(options->listener,
                   "%s: no lane comes against ours, so there is no oncoming traffic",
                   options->road_path);
    }
    WorldState start;
    world_at(options->world, 0, &start);
    drive->is_left_hand = start.is_left_hand;
    return true;
}

void drive_options_close(DriveOptions *options)
{
    world_destroy(options->world);
    pose_stream_free(&options->stream);
    drive_log_free(&options->log);
    network_free(&options->network);
    *options = (DriveOptions){0};
}

void drive_options_warn_of_end(const DriveOptions *options, double last_time_s)
{
    double end_s = world_end_s(options->world);
    /* Half of the last digit that is printed. */
    if (last_time_s > end_s + 0.005 && !drive_options_are_live(options)) {
        drive_warn(options->listener, "%s ends at %.2f s, and our car stands still after that",
                   options->log_path ? "the log" : "the route", end_s);
    }
}

bool drive_options_protect_inputs(const DriveOptions *options, const char *path, lid_error *error)
{
    const char *inputs[] = {options->road_path, options->log_path};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (inputs[i] && file_outputs_collide(inputs[i], path)) {
            return lid_fail(error, path, 0, "this is an input, and will not be overwritten");
        }
    }
    return true;
}
