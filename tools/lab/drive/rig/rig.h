/* One cycle of a pair of lamps on a car, with no picture:
 *
 *     state --camera--> objects --controller--> commands --dimming--> weights --photometers--> lux
 *
 *     Rig rig;
 *     rig_create(&rig, left, right, &settings, &error);
 *     for each time:
 *         world_at(world, time_s, &state);
 *         rig_step(&rig, states_of_world(world), &state, elapsed_s, &error);
 *         glare = photometers_read(&rig, &state);         or rig_lux, for places of your own
 *     rig_free(&rig);
 */
#ifndef LID_RIG_H
#define LID_RIG_H

#include "tools/lab/drive/rig/camera.h"
#include "tools/lab/drive/rig/masked_frame.h"
#include "tools/lab/drive/rig/meter.h"
#include "tools/lab/drive/rig/rig_frame.h"

#define FRAME_TIME_S 0.02 /* the cycle of lidview and `lidpack drive`; a rig takes any */

typedef struct ControllerInput {
    double time_s;
    double curvature_per_m; /* of our way, positive to the left */
    const CameraFrame *frame;
} ControllerInput;

/* Whatever sets commands from outside: a timeline, a program or a control unit. The commands come
 * filled with the chosen beams, one for each source, and must stay between 0 and 1. If our own
 * controller is on too, it takes the result as its high beam. */
typedef struct OutsideController {
    bool (*step)(void *context, const ControllerInput *input, float *const commands[SIDE_COUNT],
                 lid_error *error);
    void *context;
} OutsideController;

typedef struct RigLamp {
    const LabBeam *chosen;               /* its weights may change between steps */
    size_t count;                        /* of its sources */
    float *commands;                     /* as a control unit would send them */
    float *weights;                      /* the resulting shares of full flux */
    float *least_commands, *low_weights; /* those two for the low beam, or zeros */
    lid_adb *adb;                        /* made when it is first needed */
    Meter meter;
    RigImager imagers[LID_MAX_IMAGERS]; /* the first lid_imager_count are in use */
    MaskedFrame masked[LID_MAX_IMAGERS];
} RigLamp;

typedef struct Rig {
    const RigSettings *settings;
    OutsideController outside; /* none at first; set it at any time */
    FrameSupply supply;        /* likewise */
    RigLamp lamps[SIDE_COUNT];
    CameraFrame frame; /* of the last step; empty if there was no controller to see it */
    /* Of the last step, from the worse lamp. Both are NaN unless our controller ran. */
    double kept_flux;
    double planned_flux; /* what the masks leave of the bent beam, once the fades are over */
    bool is_assist;      /* that lamp only switches between its two beams */
    Side worse_side;
} Rig;

/* The beams and the settings must outlive the rig. `right` may be `left`. The settings' `adb`, and
 * the lamps' aim, may change between steps. Free the rig whatever this returns. */
bool rig_create(Rig *rig, const LabBeam *left, const LabBeam *right, const RigSettings *settings,
                lid_error *error);
void rig_free(Rig *rig);

/* `elapsed_s` is the time since the last step. 0 starts afresh, with no fading. */
bool rig_step(Rig *rig, StateSource states, const WorldState *now, double elapsed_s,
              lid_error *error);

/* What a lamp shines after the last step, with the controller's masks, as a table from its cookies.
 * The caller frees it. */
bool rig_shown_table(const Rig *rig, Side side, Distribution *table, lid_error *error);

/* The mode that our controller never goes below: `low_mode`, or "low", or else none. */
bool lamp_find_low_mode(const Lamp *lamp, const AdbOptions *controller, const Mode **low,
                        lid_error *error);

/* Gives a beam the mode that our controller starts from: `high_mode`, or "high", or else all. */
bool beam_set_high(LabBeam *beam, const AdbOptions *controller, lid_error *error);

/* What about the lamp has forced our controller to darken the road; NULL if nothing has. */
const char *rig_cause_of_darkness(const Rig *rig);
#define DARKNESS_WARNING "%s: %.0f %% is left"

/* The lux of the last step's weights at some places of the world, on a plane that faces each lamp.
 * Only the ground casts a shadow. Places that lie close together cost hardly more than one. */
void rig_lux(Rig *rig, const WorldState *state, const Vec3d *places_m, size_t count, double *lx);

/* The same for the low beam alone, which no controller can go below. */
double rig_low_beam_lux(Rig *rig, const WorldState *state, Vec3d place_m);

#endif
