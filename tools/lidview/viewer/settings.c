#include "tools/lidview/viewer/settings.h"

#include "base/maths.h"
#include "formats/base/number.h"
#include "scene/builders/street_lamps.h"
#include "tools/common/console.h"
#include "tools/lidview/options/option_values.h"
#include "tools/lidview/viewer/idle_options.h"

static const Help help = {
    .usage = "lidview LAMP [RIGHT]",
    .about = "Lights a road with a measured headlamp, in true lux. One lamp serves both\n"
             "sides. In the window, H lists the keys. See also lidview(1).",
    .examples = {"lidview lamp.lid --traffic mixed --adb",
                 "lidview lamp.lid --scene wall --view wall --rules r112-b-low",
                 "lidview lamp.lid --mode high --view bird --display lux -o high.png"},
    .most_used = "mode scene view display rules compare traffic adb road output size setup",
    .first_lab_option = "modes",
};

/* Option values that must be converted before they go into Settings. */
typedef struct Given {
    MountingOptions mounting;
    Pair size, look, street, street_aim, panel, pedestrian;
    const char *eye, *output;
    TextList pins;
    double fov_deg, exposure_bias_stops;
    bool locks_exposure;
} Given;

static void add_setup_options(CommandLine *line, Settings *settings, Given *given)
{
    WindowSettings *window = &settings->window;
    const Option options[] = {
        {"save-setup", "FILE", OPTION_TEXT, &settings->batch.saved_setup,
         "write a set-up, with no window"},
        {"left-beam", "BEAM", OPTION_TEXT, &settings->own_beams[OWN_BEAM_LEFT],
         "mode=NAME, source=NAME or weights=FILE, for one lamp"},
        {"right-beam", "BEAM", OPTION_TEXT, &settings->own_beams[OWN_BEAM_RIGHT],
         "the same for the right lamp"},
        {"compare-beam", "BEAM", OPTION_TEXT, &settings->own_beams[OWN_BEAM_COMPARED],
         "and for that of --compare"},
        {"exposure-bias", "STOPS", OPTION_NUMBER, &given->exposure_bias_stops,
         "on top of the eye's (0)", -20, 20},
        {"eye-stops", "STOPS", OPTION_NUMBER, &settings->locked_stops, "lock the eye there", -40,
         40},
        {"run-up", "SECONDS", OPTION_NUMBER, &settings->batch.run_up_s,
         "run --adb for so long before --start (0)", 0, LONGEST_RUN_UP_S},
        {"window-size", "WxH", OPTION_SIZE, &window->size, "where --size is only the picture's", 16,
         2 * LARGEST_PICTURE_SIDE},
        {"no-panel", NULL, OPTION_FLAG, &window->hides_panel, "hide the window's panel"},
        {"no-map", NULL, OPTION_FLAG, &window->hides_map, "and its map of sources"},
        {"paused", NULL, OPTION_FLAG, &window->is_paused, "open the window paused"},
    };
    command_line_add_setup(line);
    COMMAND_LINE_ADD(line, NULL, options);
}

static void add_scene_options(CommandLine *line, Settings *settings, Given *given)
{
    SceneSettings *scene = &settings->scene;
    given->pedestrian = (Pair){scene->walker.along_m, scene->walker.left_m};
    const Option options[] = {
        {"scene", SCENE_NAMES, OPTION_CHOICE, &scene->kind, "what to light (road)"},
        {"bare", NULL, OPTION_FLAG, &scene->is_bare, "leave out all that stands beside the road"},
        {"pedestrian", "AHEAD,LEFT", OPTION_PAIR, &given->pedestrian,
         "in m, on the built-in road (45,-2.1)", -400, 400},
        {"clothes", "0..1", OPTION_NUMBER, &scene->walker.reflectance,
         "the reflectance of pedestrians (0.05)", 0, 1},
        {"wall-distance", "METRES", OPTION_NUMBER, &scene->wall_distance_m,
         "ahead of the lamps (10)", 1, 100},
        {"albedo", "0..1", OPTION_NUMBER, &scene->albedo, "of the sphere and tunnel walls (0.5)", 0,
         1},
    };
    COMMAND_LINE_ADD(line, "The scene", options);
    add_mounting_options(&line->set, &given->mounting);
    command_line_pass_on(line, NULL);
}

static void add_picture_options(CommandLine *line, Settings *settings, Given *given)
{
    const Option options[] = {
        {"view", VIEW_NAMES, OPTION_CHOICE, &settings->view, "the camera (driver)"},
        {"eye", "X,Y,Z", OPTION_TEXT, &given->eye, "move the camera: m forward, left and up"},
        {"look", "H,V", OPTION_ANGLES, &given->look, "turn the camera", -180, 180},
        {"fov", "DEGREES", OPTION_NUMBER, &given->fov_deg, "across the picture", 0.5, 160},
        {"size", "WxH", OPTION_SIZE, &given->size, "of the picture, or the window (1430x780)", 16,
         LARGEST_PICTURE_SIDE},
        {"ui-scale", "FACTOR", OPTION_NUMBER, &settings->wanted_ui_scale,
         "of the panel and all text (to suit the display)", 1, LARGEST_UI_SCALE},
        {"display", DISPLAY_NAMES, OPTION_CHOICE, &settings->display,
         "as the eye sees it, or in false colour (real)"},
        {"exposure", "STOPS", OPTION_NUMBER, &settings->exposure_ev,
         "fix the exposure (the eye adapts)", -20, 20},
        {"lock-exposure", NULL, OPTION_FLAG, &given->locks_exposure,
         "adapt to the first picture, and stay so"},
        {"isolux", NULL, OPTION_FLAG, &settings->shows_isolux, "draw labelled isolux lines"},
        {"pin", "X,Y,Z", OPTION_TEXTS, &given->pins, "show the lux at this place; repeatable"},
        {"show-boxes", NULL, OPTION_FLAG, &settings->shows_boxes,
         "draw what the controller's camera reports"},
        {"show-photometers", NULL, OPTION_FLAG, &settings->shows_photometers,
         "draw each photometer, with its lux and limit"},
        {"no-grid", NULL, OPTION_FLAG, &settings->hides_grid,
         "hide the grid of the bird and wall views"},
        {"compare", "OTHER", OPTION_TEXT, &settings->compare_path,
         "show another lamp below this one"},
        {"quality", QUALITY_NAMES, OPTION_CHOICE, &settings->quality,
         "of a moving window or a film (auto)"},
        {"combiner", COMBINER_NAMES, OPTION_CHOICE, &settings->combiner,
         "what adds the sources (auto)"},
    };
    COMMAND_LINE_ADD(line, "The picture", options);
}

static void add_effect_options(CommandLine *line, Settings *settings, Given *given)
{
    Weather *weather = &settings->scene.weather;
    given->street = (Pair){settings->scene.street.height_m, settings->scene.street.spacing_m};
    const Option options[] = {
        {"wet", "0..1", OPTION_NUMBER, &weather->wet, "how wet the road is (0)", 0, 1},
        {"mud", "0..1", OPTION_NUMBER, &weather->mud, "how muddy its puddles are (0)", 0, 1},
        {"rain-time", "SECONDS", OPTION_NUMBER, &weather->rain_time_s, "to get that wet, from dry",
         0, 1e6},
        {"dry-time", "SECONDS", OPTION_NUMBER, &weather->dry_time_s, "to dry again after that", 0,
         1e6},
        {"visibility", "METRES", OPTION_NUMBER, &weather->visibility_m,
         "add fog, with this range of sight", 5, 1e5},
        {"glare", GLARE_NAMES, OPTION_CHOICE, &settings->glare,
         "a halo round lamps, or bloom (halo)"},
        {"dazzle", NULL, OPTION_FLAG, &settings->dazzle,
         "let lamps near the centre of the view dazzle"},
        {"street-lamp", "FILE", OPTION_TEXT, &settings->street_lamp,
         "line the road with this luminaire"},
        {"street-mount", "HEIGHT,SPACING", OPTION_PAIR, &given->street,
         "of the street lamps, in m (8,32)", 2, 500},
        {"street-aim", "H,V", OPTION_ANGLES, &given->street_aim,
         "turn it; at 0,0 its C0 is along the road", -180, 180},
        {"solid", NULL, OPTION_FLAG, &settings->shows_solid, "show a light's photometric solid"},
        {"bounce", BOUNCE_NAMES, OPTION_CHOICE, &settings->bounce.kind,
         "one bounce of light (none)"},
        {"samples", "N", OPTION_INTEGER, &settings->bounce.samples,
         "virtual lights for --bounce rsm (100)", 4, 1000},
        {"panel", "SIDE,CD/M2", OPTION_PAIR, &given->panel,
         "a luminous square at 10,0,3, facing down", 0, 1e7},
    };
    COMMAND_LINE_ADD(line, "Weather, glare and more light (see lidview-effects(7))", options);
}

static void add_batch_options(CommandLine *line, BatchSettings *batch, Given *given)
{
    const Option options[] = {
        {"output", "FILE", OPTION_TEXT, &given->output,
         "write a picture (.png, .exr) or a film (.mp4), with no window"},
        {"screenshot", "FILE", OPTION_TEXT, &batch->screenshot,
         "PNG as shown, or EXR; with %04d, every picture"},
        {"video", "OUT.mp4", OPTION_TEXT, &batch->video,
         "a film, through ffmpeg (of 10 s, or the drive)"},
        {"pick", "PX,PY", OPTION_PAIRS, &batch->picks, "report a pixel as JSON; repeatable", 0,
         LARGEST_PICTURE_SIDE},
        {"start", "SECONDS", OPTION_NUMBER, &batch->start_s, "the time of the first cycle (0)", 0,
         1e6},
        {"frames", "N", OPTION_INTEGER, &batch->picture_count, "draw N frames of 1/50 s", 1, 1e8},
        {"stats", NULL, OPTION_FLAG, &batch->stats, "report each pass's median ms as JSON"},
    };
    COMMAND_LINE_ADD(line, "Running with no window", options);
}

static bool parse_place(const char *option, const char *text, vec3s *place_m, lid_error *error)
{
    Span rest = span_of(text);
    for (int i = 0; i < 3; i++) {
        double metres = 0;
        if (!number_parse(i < 2 ? span_take_until(&rest, ',') : rest, &metres) ||
            fabs(metres) > FARTHEST_PLACE_M) {
            return lid_fail(error, NULL, 0, "--%s takes X,Y,Z within %d m, not \"%.60s\"", option,
                            FARTHEST_PLACE_M, text);
        }
        place_m->raw[i] = (float)metres;
    }
    return true;
}

static bool take_pins(Pins *pins, const TextList *texts, lid_error *error)
{
    bool ok = texts->count <= MOST_PINS ||
              lid_fail(error, NULL, 0, "give at most %d of --pin", MOST_PINS);
    for (; ok && pins->count < texts->count; pins->count++) {
        ok = parse_place("pin", texts->items[pins->count], &pins->places_m[pins->count], error);
    }
    return ok;
}

static bool take_camera(Settings *settings, const Given *given, const CommandLine *line,
                        lid_error *error)
{
    Camera *camera = &settings->camera;
    *camera = camera_for(settings->view, &settings->scene);
    if (command_line_has(line, "look")) {
        camera->h_deg = (float)given->look.first;
        camera->v_deg = (float)given->look.second;
    }
    camera->fov_deg = given->fov_deg > 0 ? (float)given->fov_deg : camera->fov_deg;
    settings->camera_is_free = given->eye || given->fov_deg > 0 || command_line_has(line, "look");
    return !given->eye || parse_place("eye", given->eye, &camera->position_m, error);
}

static bool take_output(BatchSettings *batch, const char *path, lid_error *error)
{
    if (!path) {
        return true;
    }
    if (!span_is_one_of(path_ending(path), "png exr mp4")) {
        return lid_fail(error, path, 0, "the output's name must end in .png, .exr or .mp4");
    }
    bool is_film = span_is(path_ending(path), "mp4");
    const char **output = is_film ? &batch->video : &batch->screenshot;
    if (*output) {
        return lid_fail(error, NULL, 0, "give only one of -o and --%s",
                        is_film ? "video" : "screenshot");
    }
    *output = path;
    return true;
}

static bool check_batch(const Settings *settings, lid_error *error)
{
    const BatchSettings *batch = &settings->batch;
    for (size_t i = 0; i < batch->picks.count; i++) {
        Pair pixel = batch->picks.items[i];
        if (pixel.first >= settings->width || pixel.second >= settings->height) {
            return lid_fail(error, NULL, 0, "--pick %g,%g is outside the picture of %d x %d",
                            pixel.first, pixel.second, settings->width, settings->height);
        }
    }
    if (batch->video && !span_is(path_ending(batch->video), "mp4")) {
        return lid_fail(error, batch->video, 0, "a film's name must end in .mp4");
    }
    return !batch->screenshot || span_is_one_of(path_ending(batch->screenshot), "png exr") ||
           lid_fail(error, batch->screenshot, 0, "a screenshot's name must end in .png or .exr");
}

static void warn_of_street_lamp_limit(const SceneSettings *scene)
{
    if (street_lamps_end_early(scene)) {
        console_say(
            "warning: only %d street lamps are lit, so at a spacing of %g m they end %.0f m ahead",
            MAX_STREET_LAMPS, scene->street.spacing_m, street_lamps_reach_m(scene));
    }
}

static bool open_worlds(Settings *settings, const CommandLine *line, lid_error *error)
{
    Drive *drive = &settings->scene.drive;
    settings->rule_options.left_hand = drive->is_left_hand;
    const OptionScope track = {"track-run", settings->scene.kind == SCENE_ROAD, "--scene road"};
    settings->scene.is_bare |= settings->track.number > 0;
    if (!options_check_scopes(&line->set, &track, 1, error) ||
        !track_options_take(&settings->track, &line->set, &settings->driving.plan, drive, error) ||
        !drive_options_open(&settings->driving, drive, &line->set, console_listener, error)) {
        return false;
    }
    const BatchSettings *batch = &settings->batch;
    if (scene_has_road_ahead(&settings->scene)) {
        drive_options_warn_of_end(&settings->driving,
                                  batch->start_s + MAX(batch->picture_count - 1, 0) * CYCLE_S);
    }
    settings->indoors = world_create(&(WorldPlan){0}, &DRIVE_DEFAULTS, error);
    return settings->indoors != NULL;
}

static bool take_rules(Settings *settings, const CommandLine *line, lid_error *error)
{
    if (!rule_options_read(&settings->rule_options, &settings->rules, error)) {
        return false;
    }
    if (!settings_want_window(settings)) {
        command_line_warn_of_idle_limits(line, &settings->rules);
    }
    return lamp_options_aim_by(&settings->lamp, line, &settings->rules, error);
}

static bool take_exposure(Settings *settings, const Given *given, const CommandLine *line,
                          lid_error *error)
{
    bool has_exposure = command_line_has(line, "exposure");
    const OptionScope scopes[] = {
        {"exposure-bias", !has_exposure, "a picture with no --exposure"},
        {"eye-stops", !has_exposure && !given->locks_exposure,
         "a picture with no --exposure or --lock-exposure"},
    };
    settings->exposure_ev += given->exposure_bias_stops;
    settings->eye = given->locks_exposure ? EYE_LOCKS : EYE_ADAPTS;
    if (has_exposure || command_line_has(line, "eye-stops")) {
        settings->eye = EYE_IS_FIXED;
    }
    return options_check_scopes(&line->set, scopes, COUNT_OF(scopes), error);
}

static void take_size(Settings *settings, const Given *given, const CommandLine *line)
{
    bool is_of_window = settings_want_window(settings) && settings->window.size.first > 0;
    Pair size = is_of_window ? settings->window.size : given->size;
    settings->width = (int)size.first;
    settings->height = (int)size.second;
    settings->has_size = is_of_window || command_line_has(line, "size");
}

static bool take_given(Settings *settings, const Given *given, const CommandLine *line,
                       lid_error *error)
{
    SceneSettings *scene = &settings->scene;
    settings->paths[SIDE_LEFT] = line->lamps.items[0];
    settings->paths[SIDE_RIGHT] = line->lamps.count > 1 ? line->lamps.items[1] : NULL;
    if (settings->lamp.mirror_right || (settings->lamp.right_sheet && line->lamps.count == 1)) {
        settings->paths[SIDE_RIGHT] = settings->paths[SIDE_LEFT];
    }
    scene->street =
        (StreetLamps){settings->street_lamp != NULL, given->street.first, given->street.second,
                      given->street_aim.first, given->street_aim.second};
    scene->panel = (Panel){given->panel.first, given->panel.second};
    scene->walker.along_m = given->pedestrian.first;
    scene->walker.left_m = given->pedestrian.second;
    if (!take_output(&settings->batch, given->output, error) ||
        !take_exposure(settings, given, line, error) ||
        !mounting_options_take(&given->mounting, &scene->mounting, error) ||
        !control_options_take(&settings->control, &settings->lamp.beam.frames, &line->set,
                              settings_want_window(settings), console_listener, error)) {
        return false;
    }
    take_size(settings, given, line);
    if (given->panel.first > 100) {
        return lid_fail(error, NULL, 0, "--panel takes a side of at most 100 m");
    }
    settings->judged_side = settings->rule_options.side == CAR_SIDE_RIGHT ? SIDE_RIGHT : SIDE_LEFT;
    warn_of_idle_options(settings, line);
    warn_of_street_lamp_limit(scene);
    settings->rule_options.side = CAR_SIDE_LEFT; /* the overlay mirrors it for the right lamp */
    return lamp_options_check_mirror(&settings->lamp, line, error) &&
           open_worlds(settings, line, error) && take_camera(settings, given, line, error) &&
           take_pins(&settings->pins, &given->pins, error) && check_batch(settings, error) &&
           (!settings->rule_options.name || take_rules(settings, line, error)) &&
           lamp_options_take_right_sheet(&settings->lamp, error);
}

bool settings_parse(Settings *settings, int argc, char **argv, lid_error *error)
{
    *settings = (Settings){
        .scene = scene_defaults(), .glare = GLARE_HALO, .bounce.samples = 100, .ui_scale = 1};
    Given *given = settings->given = calloc(1, sizeof *given);
    CommandLine *line = settings->line = calloc(1, sizeof *line);
    if (!given || !line) {
        return lid_fail_memory(error);
    }
    given->size = (Pair){1430, 780};
    line->help = help;
    command_line_add_beam(line, &settings->lamp);
    command_line_add_mirror(line, &settings->lamp);
    add_scene_options(line, settings, given);
    add_picture_options(line, settings, given);
    add_drive_options(&line->set, &settings->driving, &settings->scene.drive);
    add_track_options(&line->set, &settings->track);
    add_traffic_options(&line->set, &settings->traffic);
    add_control_options(&line->set, &settings->control);
    add_effect_options(line, settings, given);
    add_rule_options(&line->set, &settings->rule_options);
    command_line_pass_on(line, NULL);
    add_batch_options(line, &settings->batch, given);
    add_setup_options(line, settings, given);
    command_line_add_reading(line, &settings->lamp);
    bool ok =
        command_line_parse(line, argc, argv, error) && take_given(settings, given, line, error);
    option_values_note(&line->first_values, &line->set);
    return ok;
}

void settings_free(Settings *settings)
{
    drive_options_close(&settings->driving);
    world_destroy(settings->indoors);
    free(settings->track.photometers.items);
    free(settings->batch.picks.items);
    free(settings->lamp.beam.frames.items);
    free(settings->lamp.beam.changes.items);
    free(settings->lamp.handling.renames.items);
    free(settings->lamp.handling.prefixes.items);
    lab_words_free(&settings->lamp.read_words);
    lab_words_free(&settings->lamp.right_read_words);
    lab_words_free(&settings->lamp.beam_words);
    if (settings->given && settings->line) {
        free(settings->given->pins.items);
        command_line_free(settings->line);
    }
    free(settings->given);
    free(settings->line);
}

bool settings_are_moving(const Settings *settings)
{
    return scene_is_moving(&settings->scene) ||
           (scene_has_road_ahead(&settings->scene) && settings->driving.log_path);
}

bool settings_world_at(const Settings *settings, double time_s, WorldState *state, lid_error *error)
{
    const SceneSettings *scene = &settings->scene;
    World *world = settings->driving.world;
    Drive drive = scene->drive;
    if (scene->kind != SCENE_ROAD) {
        drive.curve = CURVE_NONE;
    }
    if (!scene_has_road_ahead(scene) || (settings->track.number > 0 && scene->kind != SCENE_ROAD)) {
        world = settings->indoors;
        drive.speed_m_s = 0;
        drive.traffic = TRAFFIC_NONE;
    }
    if (!world_set_drive(world, &drive, error)) {
        return false;
    }
    world_at(world, time_s, state);
    return true;
}

void settings_toggle_eye_lock(Settings *settings)
{
    settings->eye = settings->eye == EYE_ADAPTS ? EYE_LOCKS : EYE_ADAPTS;
    settings->locked_stops = 0;
}

Display settings_display(const Settings *settings)
{
    float white_cd_m2 = camera_for(settings->view, &settings->scene).white_cd_m2;
    float gain = (float)exp2(settings->exposure_ev);
    bool is_lux = settings->display == DISPLAY_LUX;
    float highest = scene_has_road_ahead(&settings->scene) ? 100.0f : 1000.0f;
    highest = is_lux ? highest : highest / 10;
    Display display = {
        .kind = settings->display,
        .white_cd_m2 = white_cd_m2 / (float)exp2(settings->exposure_ev + settings->locked_stops),
        .view_white_cd_m2 = white_cd_m2,
        .lowest = highest / (is_lux ? 1e5f : 1e4f) / gain,
        .highest = highest / gain,
        .glare = settings->glare,
        .dazzle = settings->dazzle,
    };
    if (display.kind == DISPLAY_CCT) {
        /* The palette starts blue and ends yellow, so the temperatures fall along it. */
        display.lowest = 15000;
        display.highest = 1500;
    }
    return display;
}
