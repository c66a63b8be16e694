/* --controller COMMAND: the user's own controller, in lock step. Each cycle it gets one line of
 * JSON, and answers with one row of weights. lid-controller(5) has the format. */
#ifndef LID_PROGRAM_H
#define LID_PROGRAM_H

#include "formats/base/options.h"
#include "formats/lamp/lamp.h"
#include "simulation/rig.h"
#include "tools/lab/drive/outside/child.h"

typedef struct ProgramOptions {
    const char *command; /* or NULL */
    double timeout_s;
} ProgramOptions;

/* Sets the default too. */
void add_program_options(OptionSet *set, ProgramOptions *options);

/* Start one zeroed. */
typedef struct UserProgram {
    Child child;
    char name[96];
    double timeout_s;
    const Rig *rig;
    const Lamp *const *lamps; /* the rig's two, for their names and modes */
    size_t cycle_count;
    double last_time_s;
    float *row;
} UserProgram;

/* Starts the command, and makes it the rig's outside controller. Does nothing without a command.
 * The array of lamps must outlive the program. Stop the program whatever this returns. */
bool program_start(UserProgram *program, const ProgramOptions *options, Rig *rig,
                   const Lamp *const *lamps, lid_error *error);
void program_stop(UserProgram *program);

/* The step of an OutsideController, whose context is the UserProgram. */
bool program_step(void *context, const ControllerInput *input, ControllerAnswer *answer,
                  lid_error *error);

#endif
