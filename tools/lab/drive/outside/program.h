/* The user's own controller, in lock step: a command of the shell, or a function. Each cycle it
 * gets one line of JSON, and answers with one line. lid-controller(5) has the format. */
#ifndef LID_PROGRAM_H
#define LID_PROGRAM_H

#include "formats/base/options.h"
#include "formats/lamp/lamp.h"
#include "simulation/rig.h"
#include "tools/lab/drive/outside/child.h"
#include "tools/lab/lid_lab.h"

typedef struct ProgramOptions {
    const char *command; /* or NULL */
    double timeout_s;
    lid_lab_controller function; /* zeroed if there is none */
} ProgramOptions;

static inline bool program_is_given(const ProgramOptions *options)
{
    return options->command || options->function.step;
}

/* The command, or the function's name; NULL if there is neither. */
const char *program_label(const ProgramOptions *options);

/* Sets the default too. */
void add_program_options(OptionSet *set, ProgramOptions *options);

/* Start one zeroed. */
typedef struct UserProgram {
    Child child; /* unless there is a function */
    lid_lab_controller function;
    char name[96];
    double timeout_s;
    const Rig *rig;
    const Lamp *const *lamps; /* the rig's two, for their names and modes */
    size_t cycle_count;
    double last_time_s;

} UserProgram;

/* Starts the program, and makes it the rig's outside controller. Does nothing if none is given.
 * The array of lamps must outlive the program. Stop the program whatever this returns. */
bool program_start(UserProgram *program, const ProgramOptions *options, Rig *rig,
                   const Lamp *const *lamps, lid_error *error);
void program_stop(UserProgram *program);

/* The step of an OutsideController, whose context is the UserProgram. */
bool program_step(void *context, const ControllerInput *input, ControllerAnswer *answer,
                  lid_error *error);

#endif
