/* Films, screenshots and picks with no window. */
#include "formats/base/series.h"
#include "tools/common/console.h"
#include "tools/lidview/picture/pin_marks.h"
#include "tools/lidview/picture/screenshot.h"
#include "tools/lidview/run.h"
#include "tools/lidview/viewer/car_axes.h"
#include "tools/lidview/viewer/eye.h"
#include "tools/lidview/viewer/pedestrian_reading.h"
#include "tools/lidview/viewer/setup_save.h"

enum {
    PICTURES_FOR_STATS = 20
};

/* Far from the origin, `world` needs more digits than the nine that a float has. */
#define PICK_DIGITS JSON_REAL_PRECISION(14)

/* Keeps every bit of a float, and drops the digits that only its conversion to double adds. */
static json_t *json_float(float value)
{
    char text[32];
    snprintf(text, sizeof text, "%.9g", value + 0.0);
    return json_number_or_null(strtod(text, NULL));
}

static json_t *json_vector(vec3s value)
{
    return json_pack("[ooo]", json_float(value.x), json_float(value.y), json_float(value.z));
}

static double to_micrometres(double value_m)
{
    return round(value_m * 1e6) / 1e6 + 0.0;
}

static json_t *json_world(Vec3d point_m)
{
    return json_pack("[fff]", to_micrometres(point_m.x), to_micrometres(point_m.y),
                     to_micrometres(point_m.z));
}

static const char *water_name(SurfacePoint surface)
{
    if (surface.water > 0.2f) {
        return surface.water > 0.75f ? "puddle" : "drenched";
    }
    return surface.wetness > 0.5f ? "wet" : "dry";
}

static void add_colour(json_t *report, lid_xyz light)
{
    lid_xy xy;
    bool is_known = lid_xyz_chromaticity(light, &xy);
    json_object_set_new(report, "x", is_known ? json_float((float)xy.x) : json_null());
    json_object_set_new(report, "y", is_known ? json_float((float)xy.y) : json_null());
}

static void add_pedestrian(json_t *report, const PedestrianReading *reading)
{
    Stimulus stimulus = reading->stimulus;
    json_t *details = json_pack("{sf ss}", "reflectance", reading->reflectance, "note",
                                reading->obstacle ? reading->obstacle : VISIBILITY_CAVEAT);
    if (!reading->obstacle) {
        json_object_set_new(details, "legs_cd_m2", json_float((float)stimulus.target_cd_m2));
        json_object_set_new(details, "road_cd_m2", json_float((float)stimulus.background_cd_m2));
        json_object_set_new(details, "veil_cd_m2", json_float((float)stimulus.veil_cd_m2));
    }
    json_object_set_new(report, "contrast", json_float((float)stimulus_contrast(stimulus)));
    json_object_set_new(report, "visibility_level", json_float((float)reading->level));
    json_object_set_new(report, "pedestrian", details);
}

static void print_json_line(json_t *value)
{
    json_dumpf(value, stdout, JSON_FLOAT_DIGITS);
    putchar('\n');
    json_decref(value);
}

static void print_picks(const Viewer *viewer)
{
    const PairList *picks = &viewer->settings->batch.picks;
    for (size_t i = 0; i < picks->count; i++) {
        int x = (int)picks->items[i].first;
        int y = (int)picks->items[i].second;
        const Viewer *half = viewer_at_row(viewer, y);
        Pick pick = renderer_pick(half->renderer, &half->shot, x, y - half->top);
        if (pick.surface.is_sky) {
            print_json_line(json_null());
            continue;
        }
        json_t *report =
            json_pack("{s[ii] so so so so ss so}", "pixel", x, y, "position",
                      json_vector(pick.surface.position_m), "normal",
                      json_vector(pick.surface.normal), "lux", json_float(pick.lux), "luminance",
                      json_float(pick.luminance_cd_m2), "water", water_name(pick.surface), "world",
                      json_world(in_world(&half->state, pick.surface.position_m)));
        if (shot_has_colour(&half->shot)) {
            add_colour(report, renderer_pick_colour(half->renderer, x, y - half->top));
        }
        PedestrianReading pedestrian = pedestrian_reading_at(half, pick.surface);
        if (pedestrian.is_pedestrian) {
            add_pedestrian(report, &pedestrian);
        }
        json_dumpf(report, stdout, PICK_DIGITS);
        putchar('\n');
        json_decref(report);
    }
}

/* A series is saved after each picture, and a single name once the run is over. */
static bool save_picture(Viewer *viewer, bool is_over, lid_error *error)
{
    const char *name = viewer->settings->batch.screenshot;
    if (name && path_is_series(name)) {
        return is_over || screenshot_save(viewer, series_path(name, viewer->cycle + 1).text, error);
    }
    return !name || !is_over || screenshot_save(viewer, name, error);
}

static bool finish_sensors(Viewer *viewer, lid_error *error)
{
    bool ok = true;
    for (double share = 0; ok && share < 1 && viewer->settings->bounce.kind == BOUNCE_SENSOR;) {
        ok = viewer_measure(viewer, &share, error);
        console_listener.progress(NULL, "sensors", (size_t)(ok ? 100 * share : 100), 100);
    }
    return ok;
}

static bool draw_picture(Viewer *viewer, long cycle, Film *film, lid_error *error)
{
    bool drew = false;
    viewer->cycle = cycle;
    if (viewer->stats) {
        stats_start_picture(viewer->stats);
    }
    bool ok = viewer_update(viewer, &drew, error) && finish_sensors(viewer, error);
    if (viewer->stats) {
        stats_end_picture(viewer->stats);
    }
    return ok && save_picture(viewer, false, error) &&
           (!film || screenshot_add_to_film(viewer, film, error));
}

/* With a count of 0, it draws for as long as poses come. */
static bool draw_pictures(Viewer *viewer, long count, Film *film, lid_error *error)
{
    long first_cycle = viewer->cycle;
    PoseState poses = POSES_READY;
    bool ok = true;
    for (long done = 0; ok && (count > 0 ? done < count : poses == POSES_READY); done++) {
        feed_keep_pace(&viewer->feed, done);
        ok = draw_picture(viewer, first_cycle + done, film, error);
        if (count > 0) {
            console_listener.progress(NULL, "drawing", (size_t)(ok ? done + 1 : count),
                                      (size_t)count);
        } else {
            ok = ok && viewer_follow_poses(viewer, first_cycle + done + 1, &poses, error);
        }
    }
    return ok && save_picture(viewer, true, error);
}

static void warn_of_rough_figures(const Settings *settings)
{
    if (settings->bounce.kind == BOUNCE_RSM &&
        (settings->batch.picks.count > 0 || settings->pins.count > 0)) {
        console_say("warning: the bounced light of --bounce rsm is 15 to 30 %% off on average, and "
                    "more beside a lit surface; for figures, take --bounce sensor");
    }
}

static bool plan_pictures(const Viewer *viewer, long *count, lid_error *error)
{
    const Settings *settings = viewer->settings;
    const BatchSettings *batch = &settings->batch;
    if (batch->picture_count == 0 && batch->video) {
        const World *world =
            scene_has_road_ahead(&settings->scene) ? settings->driving.world : settings->indoors;
        *count = 0;
        return drive_options_are_live(&settings->driving) ||
               feed_cycles_to_end(&viewer->feed, world, batch->start_s, count, error);
    }
    long usual_count = batch->stats ? PICTURES_FOR_STATS : 1;
    *count = batch->picture_count > 0 ? batch->picture_count : usual_count;
    return true;
}

static bool draw_film(Viewer *viewer, long count, lid_error *error)
{
    const Settings *settings = viewer->settings;
    Film film;
    bool ok = film_open(&film, settings->batch.video, settings->width, settings->height, error);
    if (ok && !viewer_is_moving(viewer) && !settings->control.program.command) {
        console_say("warning: nothing moves in this film; try --speed, --traffic or --play");
    }
    ok = ok && draw_pictures(viewer, count, &film, error) && film_save(&film, error);
    film_close(&film);
    return ok;
}

static void say_packet_counts(const Feed *feed)
{
    PacketCounts counts = feed->counts;
    if (feed->listener) {
        console_say(PACKET_COUNTS, counts.messages, counts.bad, counts.late, counts.missing);
    }
}

bool run_batch(Viewer *viewer, lid_error *error)
{
    const BatchSettings *batch = &viewer->settings->batch;
    Stats stats = {0};
    viewer->stats = batch->stats ? &stats : NULL;
    viewer->shortcuts.is_fleeting = !batch->screenshot && (batch->video || batch->stats);
    long count = 0;
    bool ok = plan_pictures(viewer, &count, error) &&
              (batch->video ? draw_film(viewer, count, error)
                            : draw_pictures(viewer, count, NULL, error));
    ok = ok && (!batch->saved_setup || viewer_save_setup(viewer, batch->saved_setup, error));
    if (ok) {
        say_packet_counts(&viewer->feed);
        warn_of_rough_figures(viewer->settings);
        print_picks(viewer);
        pins_print(viewer);
    }
    if (ok && batch->stats) {
        json_t *report = stats_as_json(&stats);
        double sensors =
            renderer_bounce_progress(viewer->renderer, &viewer->shot).sensors_per_pixel;
        if (sensors > 0) {
            json_object_set_new(report, "sensors_per_pixel", json_real(sensors));
        }
        json_object_set_new(report, "exposure_stops", json_real(eye_exposure_stops(viewer)));
        bool is_gl = viewer->lamps[SIDE_LEFT]->pool.combiner == COMBINER_GL;
        json_object_set_new(report, "combiner", json_string(is_gl ? "gl" : "cpu"));
        print_json_line(report);
    }
    viewer->stats = NULL;
    stats_free(&stats);
    return ok;
}
