/* A set-up starts as the options that the viewer was given. Those whose variables have changed
 * since are found from the option table. The functions here add what the settings hold in another
 * form than its option has. */
#include "tools/lidview/viewer/setup_save.h"

#include "base/maths.h"
#include "formats/base/number.h"
#include "tools/common/console.h"
#include "tools/lidview/options/option_values.h"
#include "tools/lidview/viewer/eye.h"
#include "tools/lidview/viewer/own_beams.h"

#include <math.h>

static void put_number(Setup *setup, const char *name, double value)
{
    setup_put(setup, name, number_format_double(value).text);
}

/* A dropped lamp stands on both sides, and may lack the sources and imagers that options name. */
static void put_lamps(Setup *setup, const Viewer *viewer)
{
    const Settings *settings = viewer->settings;
    const Headlamp *left = viewer->lamps[SIDE_LEFT];
    if (left != viewer->lamps[SIDE_RIGHT]) {
        return;
    }
    setup_put(setup, "lamp", headlamp_path(left));
    setup_drop(setup, "mirror-right right-sheet");
    const Lamp *lamps[] = {
        left->chosen->lamp,
        (viewer->other ? viewer->other : viewer)->lamps[SIDE_LEFT]->chosen->lamp};
    if (lamp_imager_count(lamps[0]) + lamp_imager_count(lamps[1]) == 0) {
        setup_drop(setup, "frame frame-rate frame-bits");
    }
    for (SetupEntry *entry = setup->items; entry < setup->items + setup->count; entry++) {
        OrderedText change = {entry->name, entry->value};
        entry->is_dropped |=
            span_is_one_of(span_of(entry->name), "set off") &&
            !source_changes_check((OrderedList){&change, 1}, lamps, COUNT_OF(lamps), NULL);
    }
    if (settings->traffic.mode && !settings->traffic.lamp &&
        strcmp(settings->paths[SIDE_LEFT], headlamp_path(left)) != 0) {
        setup_put(setup, "traffic-lamp", settings->paths[SIDE_LEFT]);
    }
}

static void put_mounting(Setup *setup, const Mounting *mounting)
{
    static const char *const lit[2][2] = {{"both", "left"}, {"right", "none"}};
    setup_put(setup, "mount", pair_text((Pair){mounting->height_m, mounting->spacing_m}, ',').text);
    setup_put(setup, "turn", pair_text((Pair){mounting->aim_h_deg, mounting->aim_v_deg}, ',').text);
    setup_put(setup, "lamps", lit[mounting->lamp_off[SIDE_LEFT]][mounting->lamp_off[SIDE_RIGHT]]);
}

static void put_camera_and_pins(Setup *setup, const Settings *settings)
{
    const Camera *camera = &settings->camera;
    setup_drop(setup, "eye look fov pin");
    if (settings->camera_is_free) {
        setup_put(setup, "eye", floats_text(camera->position_m.raw, 3).text);
        setup_put(setup, "look", floats_text((float[]){camera->h_deg, camera->v_deg}, 2).text);
        setup_put(setup, "fov", floats_text(&camera->fov_deg, 1).text);
    }
    for (size_t i = 0; i < settings->pins.count; i++) {
        setup_add(setup, "pin", floats_text(settings->pins.places_m[i].raw, 3).text, 0);
    }
}

/* An eye that is still adapting depends on earlier pictures, so it is held where it is. */
static void put_exposure(Setup *setup, const Viewer *viewer)
{
    const Settings *settings = viewer->settings;
    setup_drop(setup, "exposure exposure-bias eye-stops lock-exposure");
    if (settings->eye == EYE_IS_FIXED && settings->locked_stops == 0) {
        put_number(setup, "exposure", settings->exposure_ev);
        return;
    }
    if (settings->exposure_ev != 0) {
        put_number(setup, "exposure-bias", settings->exposure_ev);
    }
    if (settings->eye != EYE_ADAPTS ||
        (settings->display == DISPLAY_REAL && !viewer->shot.eye.is_settled)) {
        double stops = eye_exposure_stops(viewer) - settings->exposure_ev;
        put_number(setup, "eye-stops", round(100 * stops) / 100 + 0.0);
    }
}

static double cycles_in_seconds(long cycles)
{
    return round(1000 * CYCLE_S * (double)cycles) / 1000;
}

static void put_time(Setup *setup, const Viewer *viewer)
{
    const Settings *settings = viewer->settings;
    setup_drop(setup, "start run-up");
    if (viewer->cycle > 0) {
        put_number(setup, "start", cycles_in_seconds(viewer->cycle));
    }
    long past_cycles = (long)viewer->control.history_count - 1;
    if (settings->control.rig.adb && past_cycles > 0) {
        put_number(setup, "run-up", fmin(cycles_in_seconds(past_cycles), LONGEST_RUN_UP_S));
    }
    if (settings->scene.drive.traffic != TRAFFIC_NONE) { /* or we would take the traffic's */
        put_number(setup, "speed", settings->scene.drive.speed_m_s);
    }
}

/* --auto-aim went by the rule set of the start, and not by the one that is shown now. */
static void put_rules(Setup *setup, const Settings *settings)
{
    const LampOptions *lamp = &settings->lamp;
    if (settings->rules.test_count == 0) {
        setup_drop(setup, "rules");
    }
    if (!lamp->handling.auto_aim && !lamp->handling.aim_sideways) {
        return;
    }
    Angles usual = lamp->handling.cut_off;
    setup_put(setup, "cut-off", pair_text((Pair){usual.h_deg, usual.v_deg}, ',').text);
    for (size_t i = 0; i < lamp->read_words.count; i++) {
        Span word = span_of(lamp->read_words.items[i]);
        if (span_take_prefix(&word, "cut-off=")) {
            setup_put(setup, "cut-off", word.start);
        }
    }
}

static void put_picture(Setup *setup, const Settings *settings)
{
    if (settings_want_window(settings)) {
        setup_put(setup, "size", pair_text((Pair){settings->width, settings->height}, 'x').text);
        put_number(setup, "ui-scale", settings->ui_scale);
    }
    if (!settings->scene.street.are_on) {
        setup_drop(setup, "street-lamp street-mount street-aim");
    }
}

static void drop_actions(Setup *setup)
{
    setup_drop(setup, "setup save-setup output screenshot video log record pick frames stats");
    for (SetupEntry *entry = setup->items; entry < setup->items + setup->count; entry++) {
        const char *hazard = setup_hazard(entry->name, entry->value);
        if (hazard && !entry->is_dropped) {
            console_say("warning: the set-up leaves out --%s, which %s", entry->name, hazard);
            entry->is_dropped = true;
        }
    }
}

bool viewer_save_setup(const Viewer *viewer, const char *path, lid_error *error)
{
    const Settings *settings = viewer->settings;
    const CommandLine *line = settings->line;
    Setup setup = {0};
    setup_add_all(&setup, &line->in_force);
    option_values_put_changes(&setup, &line->set, &line->first_values);
    drop_actions(&setup);
    put_lamps(&setup, viewer);
    put_mounting(&setup, &settings->scene.mounting);
    put_camera_and_pins(&setup, settings);
    put_exposure(&setup, viewer);
    put_time(&setup, viewer);
    put_rules(&setup, settings);
    put_picture(&setup, settings);
    bool ok = viewer_protect_inputs(viewer, path, error) && file_check_writable(path, error) &&
              own_beams_save(viewer, &setup, path, error) &&
              setup_write(&setup, &line->set, path, error);
    setup_free(&setup);
    return ok;
}
