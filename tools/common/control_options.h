/* The options of every command that drives, for what sets the weights and what is written down. */
#ifndef LID_CONTROL_OPTIONS_H
#define LID_CONTROL_OPTIONS_H

#include "tools/common/footage_options.h"
#include "tools/lab/drive/outside/program.h"

typedef struct ControlOptions {
    const char *play, *listen, *send, *record, *log;
    FootageOptions frames;
    ProgramOptions program;
    RigSettings rig;
} ControlOptions;

/* Sets the defaults too. */
void command_line_add_control(CommandLine *line, ControlOptions *options);

/* After parsing. In a window the user can still switch our controller on. */
bool control_options_take(ControlOptions *options, LampOptions *lamp, const CommandLine *line,
                          bool in_window, lid_error *error);

/* Whether weights come from outside, or go there, with a column for each source. */
static inline bool control_options_use_columns(const ControlOptions *options)
{
    return options->play || options->listen || options->record || options->program.command;
}

/* --mount, --turn and --lamps, as they are given. */
typedef struct MountingOptions {
    Pair mount, turn;
    int lamps;
} MountingOptions;

void command_line_add_mounting(CommandLine *line, MountingOptions *options);
bool mounting_options_take(const MountingOptions *options, Mounting *mounting, lid_error *error);

/* The other vehicles' headlamps, and our driver who sees them. */
typedef struct TrafficOptions {
    const char *lamp, *mode;
    double age_years;
} TrafficOptions;

void command_line_add_traffic(CommandLine *line, TrafficOptions *options);

#endif
