/* The options for frames that change over time, in every command that drives. */
#ifndef LID_FOOTAGE_OPTIONS_H
#define LID_FOOTAGE_OPTIONS_H

#include "tools/common/lamp_options.h"
#include "tools/lab/frames.h"

enum {
    MAX_FOOTAGE = 2 * LID_MAX_IMAGERS
};

typedef struct FootageOptions {
    FrameOption footage[MAX_FOOTAGE];
    size_t count;
    double rate_hz;
    int has_16_bits;
} FootageOptions;

/* Sets the defaults too. */
void command_line_add_footage(CommandLine *line, FootageOptions *options);

/* After parsing. Takes each `--frame` that names a series or a video out of the beam's options,
 * which keep the single pictures. `input_is_taken` says that --play reads standard input. */
bool footage_options_take(FootageOptions *options, LampOptions *lamp, const CommandLine *line,
                          bool input_is_taken, lid_error *error);

#endif
