#include "tools/common/control_options.h"

#include "tools/lab/beams.h"
#include "tools/lab/drive/dazzle.h"

enum {
    LAMPS_BOTH,
    LAMPS_LEFT,
    LAMPS_RIGHT,
    LAMPS_NONE
};

void command_line_add_control(CommandLine *line, ControlOptions *options)
{
    const Option weights[] = {
        {"play", "FILE|-", OPTION_TEXT, &options->play,
         "rows of time,w1,...,wK from a file or a pipe"},
        {"listen", "[ADDRESS:]PORT", OPTION_TEXT, &options->listen,
         "take weights and frames by UDP (on loopback)"},
        {"record", "FILE", OPTION_TEXT, &options->record, "write the weights as --play reads them"},
        {"log", "FILE", OPTION_TEXT, &options->log, "write the glare of each frame as CSV"},
    };
    const Option send = {"send", "[ADDRESS:]PORT", OPTION_TEXT, &options->send,
                         "send the objects by UDP (to loopback)"};
    options->rig = rig_settings_defaults();
    COMMAND_LINE_ADD(line, "Weights and frames over time (see lid-weights(5))", weights);
    command_line_add_footage(line, &options->frames);

    add_controller_options(&line->set, &options->rig.adb, &options->rig.controller);
    add_camera_options(&line->set, &options->rig.camera);
    add_program_options(&line->set, &options->program);
    command_line_pass_on(line, NULL);
    command_line_add(line, NULL, &send, 1);
}

bool control_options_take(ControlOptions *options, LampOptions *lamp, const CommandLine *line,
                          bool in_window, lid_error *error)
{
    bool has_program = options->program.command != NULL;
    if (options->play && options->listen) {
        return lid_fail(error, NULL, 0, "give only one of --play and --listen");
    }
    if (has_program && (options->play || options->listen || options->rig.adb)) {
        return lid_fail(error, NULL, 0,
                        "--controller sets all weights, so it takes no --play, --listen or --adb");
    }
    bool uses_adb = options->rig.adb || (in_window && !has_program);
    const OptionScope timeout = {"controller-timeout", has_program, "--controller"};
    const CameraSettings *camera = &options->rig.camera;
    const OptionScope seed = {"camera-seed", camera->noise_deg > 0 || camera->range_noise > 0,
                              "--camera-noise and --camera-range-noise"};
    command_line_warn_of_idle(line, &seed, 1);
    bool plays_input = options->play && strcmp(options->play, "-") == 0;
    return footage_options_take(&options->frames, lamp, line, plays_input, error) &&
           options_check_scopes(&line->set, &timeout, 1, error) &&
           rig_options_check_use(&line->set, uses_adb || has_program || options->send, uses_adb,
                                 error);
}

void command_line_add_mounting(CommandLine *line, MountingOptions *options)
{
    const Option rows[] = {
        mount_option(&options->mount),
        {"turn", "H,V", OPTION_ANGLES, &options->turn, "aim and level both lamps on the car", -90,
         90},
        {"lamps", "both|left|right|none", OPTION_CHOICE, &options->lamps, "which are on (both)"},
    };
    COMMAND_LINE_ADD(line, NULL, rows);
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

void command_line_add_traffic(CommandLine *line, TrafficOptions *options)
{
    options->age_years = USUAL_AGE_YEARS;
    const Option rows[] = {
        {"traffic-lamp", "LAMP", OPTION_TEXT, &options->lamp, "their headlamp (ours)"},
        {"traffic-mode", "NAME", OPTION_TEXT, &options->mode, "its mode (the first)"},
        {"age", "YEARS", OPTION_NUMBER, &options->age_years,
         "of our driver, for the veiling luminance (40)", 5, 110},
    };
    COMMAND_LINE_ADD(line, NULL, rows);
}
