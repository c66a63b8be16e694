#include "tools/lab/drive/control_options.h"

#include "simulation/dazzle.h"

enum {
    LAMPS_BOTH,
    LAMPS_LEFT,
    LAMPS_RIGHT,
    LAMPS_NONE
};

void add_control_options(OptionSet *set, ControlOptions *options)
{
    const Option weights[] = {
        {"play", "FILE|-", OPTION_TEXT, &options->play,
         "rows of time,w1,...,wK from a file or a pipe"},
        {"listen", "[ADDRESS:]PORT", OPTION_TEXT, &options->listen,
         "take weights and frames by UDP (on loopback)"},
        {"record", "FILE", OPTION_TEXT, &options->record,
         "write all that the lamps do, for --play"},
        {"log", "FILE", OPTION_TEXT, &options->log, "write the glare of each cycle as CSV"},
    };
    const Option send = {"send", "[ADDRESS:]PORT", OPTION_TEXT, &options->send,
                         "send the objects by UDP (to loopback)"};
    options->rig = rig_settings_defaults();
    options->controller = adb_options_defaults();
    OPTIONS_ADD(set, "Weights and frames over time (see lid-weights(5))", weights);
    add_footage_options(set, &options->footage);

    add_controller_options(set, &options->rig.adb, &options->controller);
    add_camera_options(set, &options->rig.camera);
    add_program_options(set, &options->program);
    options_add(set, NULL, &send, 1);
}

bool control_options_take(ControlOptions *options, TextList *frames, const OptionSet *set,
                          bool in_window, lid_lab_listener listener, lid_error *error)
{
    bool has_program = program_is_given(&options->program);
    if (options->play && options->listen) {
        return lid_fail(error, NULL, 0, "give only one of --play and --listen");
    }
    if (has_program && (options->play || options->listen || options->rig.adb)) {
        return lid_fail(error, NULL, 0,
                        "--controller sets all weights, so it takes no --play, --listen or --adb");
    }
    bool uses_adb = options->rig.adb || (in_window && !has_program);
    bool has_controller = uses_adb || control_options_have_outside(options);
    const OptionScope scopes[] = {
        {"controller-timeout", options->program.command != NULL, "--controller"},
        {"high", has_controller, "a controller, such as --adb"}};
    const CameraSettings *camera = &options->rig.camera;
    const OptionScope seed = {"camera-seed", camera->noise_deg > 0 || camera->range_noise > 0,
                              "--camera-noise and --camera-range-noise"};
    drive_warn_if_idle(listener, set, seed);
    bool plays_input = options->play && strcmp(options->play, "-") == 0;
    const Option *drive = options_find(set, span_of("drive"), NULL);
    const char *log_path = drive ? *(const char *const *)drive->target : NULL;
    bool drives_by_input = log_path && strcmp(log_path, "-") == 0;
    if (plays_input && drives_by_input) {
        return lid_fail(error, NULL, 0, ONE_INPUT);
    }
    return footage_options_take(&options->footage, frames, set, plays_input || drives_by_input,
                                error) &&
           options_check_scopes(set, scopes, COUNT_OF(scopes), error) &&
           rig_options_check_use(set, uses_adb || has_program || options->send, uses_adb, error);
}

void add_mounting_options(OptionSet *set, MountingOptions *options)
{
    const Option rows[] = {
        mount_option(&options->mount),
        {"turn", "H,V", OPTION_ANGLES, &options->turn, "aim and level both lamps on the car", -90,
         90},
        {"lamps", "both|left|right|none", OPTION_CHOICE, &options->lamps, "which are on (both)"},
    };
    OPTIONS_ADD(set, NULL, rows);
}

bool mounting_options_take(const MountingOptions *options, Mounting *mounting, lid_error *error)
{
    *mounting = (Mounting){options->mount.first, options->mount.second, options->turn.first,
                           options->turn.second};
    mounting->lamp_off[SIDE_LEFT] = options->lamps == LAMPS_RIGHT || options->lamps == LAMPS_NONE;
    mounting->lamp_off[SIDE_RIGHT] = options->lamps == LAMPS_LEFT || options->lamps == LAMPS_NONE;
    return mounting->height_m >= 0.05 ||
           lid_fail(error, NULL, 0, "--mount needs a height of at least 0.05 m");
}

void add_traffic_options(OptionSet *set, TrafficOptions *options)
{
    options->age_years = USUAL_AGE_YEARS;
    const Option rows[] = {
        {"traffic-lamp", "LAMP", OPTION_TEXT, &options->lamp, "the other cars' headlamp (ours)"},
        {"traffic-mode", "NAME", OPTION_TEXT, &options->mode, "its mode (the first)"},
        {"age", "YEARS", OPTION_NUMBER, &options->age_years,
         "of our driver, for the veiling luminance (40)", 5, 110},
    };
    OPTIONS_ADD(set, NULL, rows);
}

const float *usual_traffic_weights(const LabBeam *ours)
{
    const Lamp *lamp = ours->lamp;
    return lamp->modes.count > 0 ? lamp->modes.items[0].weights : ours->weights;
}
