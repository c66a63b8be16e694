/* The options for frames that change over time, in every command that drives. */
#ifndef LID_FOOTAGE_OPTIONS_H
#define LID_FOOTAGE_OPTIONS_H

#include "formats/base/options.h"
#include "formats/lamp/frame_option.h"
#include "lid_imager.h"

enum {
    MAX_FOOTAGE = 2 * LID_MAX_IMAGERS
};

#define ONE_INPUT "only one --frame or --play can read standard input, and none with --drive -"

typedef struct FootageOptions {
    FrameOption footage[MAX_FOOTAGE];
    size_t count;
    double rate_hz;
    int has_16_bits;
} FootageOptions;

/* Sets the defaults too. */
void add_footage_options(OptionSet *set, FootageOptions *options);

/* After parsing. Takes each `--frame` that names a series or a video out of `texts`,
 * which keeps the single pictures. `input_is_taken` says that another option reads standard input.
 */
bool footage_options_take(FootageOptions *options, TextList *texts, const OptionSet *set,
                          bool input_is_taken, lid_error *error);

#endif
