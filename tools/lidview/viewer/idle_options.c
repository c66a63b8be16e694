#include "tools/lidview/viewer/idle_options.h"

static void warn_for_any_run(const Settings *settings, const CommandLine *line)
{
    bool is_window = settings_want_window(settings);
    const OptionScope scopes[] = {
        {"quality", is_window || settings->batch.video, "the window and --video"},
        {"window-size no-panel no-map paused", is_window || settings->batch.saved_setup,
         "the window"},
        {"run-up", settings->control.rig.adb, "--adb"},
        {"street-mount street-aim", settings->street_lamp != NULL, "--street-lamp"},
        {"lock-exposure", !command_line_has(line, "exposure"),
         "an eye that adapts, with no --exposure"},
    };
    command_line_warn_of_idle(line, scopes, COUNT_OF(scopes));
}

static void warn_for_scene(const Settings *settings, const CommandLine *line)
{
    const SceneSettings *scene = &settings->scene;
    bool has_road = scene_has_road_ahead(scene);
    bool has_course =
        scene->kind == SCENE_ROAD && !scene->is_bare && !command_line_has(line, "road");
    bool has_ground = scene->kind != SCENE_SPHERE;
    const OptionScope scopes[] = {
        {"road drive speed traffic bare street-lamp show-boxes show-photometers", has_road,
         "the road and the tunnel"},
        {"curve radius", scene->kind == SCENE_ROAD, "--scene road"},
        {"pedestrian", has_course, "the built-in road, unless it is --bare"},
        {"clothes", has_course || (has_road && settings->driving.log_path),
         "a scene with a pedestrian"},
        {"wall-distance", scene->kind == SCENE_WALL, "--scene wall"},
        {"albedo", scene->kind == SCENE_SPHERE || scene->kind == SCENE_TUNNEL,
         "the sphere and the tunnel"},
        {"rules", !has_road, "the wall and the sphere"},
        {"led side low-mounted production", settings->rule_options.name != NULL, "--rules"},
        {"side", !scene->mounting.lamp_off[settings->judged_side], "a lamp that is on"},
        {"traffic-lamp traffic-mode", has_road && settings_have_traffic(settings),
         "--traffic and --drive"},
        {"traffic-speed", has_road && scene->drive.traffic != TRAFFIC_NONE, "--traffic"},
        {"age", settings->control.log || settings->batch.picks.count > 0,
         "the window, a --log and a --pick"},
        {"mount", has_ground || settings->control.program.command, "a scene with a road"},
        {"wet", has_ground, "a scene with a road"},
        {"mud rain-time dry-time", has_ground && scene->weather.wet > 0, "a road that is --wet"},
        {"samples", settings->bounce.kind == BOUNCE_RSM, "--bounce rsm"},
    };
    command_line_warn_of_idle(line, scopes, COUNT_OF(scopes));
}

/* Picks and an EXR hold the light before it is displayed. --stats times the display too. */
static void warn_for_picture(const Settings *settings, const CommandLine *line)
{
    const BatchSettings *batch = &settings->batch;
    bool is_shown =
        batch->video || (batch->screenshot && span_is(path_ending(batch->screenshot), "png"));
    bool may_have_grid = settings->camera_is_free || settings->view == VIEW_BIRD ||
                         (settings->view == VIEW_WALL && !scene_has_road_ahead(&settings->scene));
    const char *shown = "the window, a PNG and a film";
    const OptionScope scopes[] = {
        {"display exposure lock-exposure glare dazzle", is_shown || batch->stats, shown},
        {"isolux no-grid solid ui-scale show-boxes show-photometers", is_shown, shown},
        {"lock-exposure glare dazzle", settings->display == DISPLAY_REAL, "--display real"},
        {"exposure", settings->display != DISPLAY_CCT, "--display real, lux and luminance"},
        {"no-grid", may_have_grid, "--view bird, and --view wall of the wall or the sphere"},
    };
    command_line_warn_of_idle(line, scopes, COUNT_OF(scopes));
}

void warn_of_idle_options(const Settings *settings, const CommandLine *line)
{
    warn_for_any_run(settings, line);
    if (!settings_want_window(settings) && !settings->batch.saved_setup) {
        warn_for_scene(settings, line);
        warn_for_picture(settings, line);
    }
}
