/* A pair of lamps on a car, with their camera and their controller:
 *
 *     state --camera--> sightings --each lamp's cycle--> weights and frames --meter--> lux
 *
 * A drive steps its rig with judging/stepper.h. A rating, which has photometers of its own, calls
 * rig_step and rig_lux itself. */
#ifndef LID_RIG_H
#define LID_RIG_H

#include "simulation/camera.h"
#include "simulation/meter.h"

typedef struct ControllerInput {
    double time_s;
    double curvature_per_m; /* of our way, positive to the left */
    const Sightings *sightings;
    CarMotion motion;
} ControllerInput;

/* All that a controller can ask of the lamps. It comes filled with the chosen beams, no masks and
 * no turn, and holds for one step. */
typedef struct ControllerAnswer {
    float *commands[SIDE_COUNT];   /* one for each source, from 0 to 1 */
    FrameMasks *masks[SIDE_COUNT]; /* for a lamp that has imagers */
    Angles turn_deg; /* of both lamps, to the right and up from their aim; the camera stays */
} ControllerAnswer;

/* Whatever answers from outside: a timeline, a program or a control unit. If our own controller is
 * on too, it takes the commands as its high beam. */
typedef struct OutsideController {
    bool (*step)(void *context, const ControllerInput *input, ControllerAnswer *answer,
                 lid_error *error);
    void *context;
} OutsideController;

typedef struct FrameRequest {
    double time_s;
    Side side;
    size_t imager;
} FrameRequest;

/* Whatever sets frames from outside: a series, a video or a control unit. `frame` comes filled with
 * the chosen beam's. One that replaces it must have the imager's size. */
typedef struct FrameSupply {
    bool (*get)(void *context, const FrameRequest *request, FrameVersion *frame, lid_error *error);
    void *context;
} FrameSupply;

/* What a lamp shines unless something outside, or our controller, changes it. The rig owns neither
 * the commands nor the frames' values. */
typedef struct ChosenBeam {
    const float *commands;
    lid_frame frames[LID_MAX_IMAGERS]; /* with no values for white */
    uint64_t frames_version;           /* changes whenever one of them does */
    const bool *is_dead; /* for each source, whether no controller can light it; or NULL */
} ChosenBeam;

/* NULL is white. */
static inline const lid_frame *chosen_beam_frame(const ChosenBeam *chosen, size_t imager)
{
    return chosen->frames[imager].values ? &chosen->frames[imager] : NULL;
}

void chosen_beam_show_frames(const ChosenBeam *chosen, lid_beam *beam);

typedef struct RigLampSetup {
    const lid_lamp *lamp;
    Dimming dimming;
    const float *low_commands; /* which our controller never goes below; NULL for no low beam */
    ChosenBeam chosen;
    const float *high_commands; /* what kept flux is a share of; NULL for the chosen beam */
} RigLampSetup;

typedef struct RigLamp {
    ChosenBeam chosen; /* may be replaced between steps */
    bool has_low_beam;
    LampCycle cycle; /* its controller is made when it is first needed */
    Meter meter;
    float *high_weights; /* never below the low beam's */
    lid_beam *low_beam;  /* see rig_lamp_low_beam */
    bool low_beam_is_combined;
    uint64_t low_frames_version;
} RigLamp;

/* The low beam alone, with the chosen beam's frames and none of a controller's masks. */
const lid_beam *rig_lamp_low_beam(RigLamp *lamp);

typedef struct Rig {
    const RigSettings *settings;
    lid_adb_settings controller;
    OutsideController outside; /* none at first; set it at any time */
    FrameSupply supply;        /* likewise */
    RigLamp lamps[SIDE_COUNT];
    Sightings sightings; /* of the last step; empty if there was no controller to see them */
    /* The last step's. With each cycle's `commands` and shown frames, it is all that the lamps did.
     */
    Angles turn_deg;
    /* Of the last step, from the worse lamp. Both are NaN unless our controller ran. */
    double kept_flux;
    double planned_flux; /* what the masks leave of the bent beam, once the fades are over */
    bool is_assist;      /* that lamp only switches between its two beams */
    Side worse_side;
} Rig;

/* The settings, and all that the setups point to, must outlive the rig. The settings' `adb`, and
 * the lamps' aim, may change between steps. Free the rig whatever this returns. */
bool rig_create(Rig *rig, const RigLampSetup lamps[SIDE_COUNT], const RigSettings *settings,
                const lid_adb_settings *controller, lid_error *error);
void rig_free(Rig *rig);

/* `elapsed_s` is the time since the last step. 0 starts afresh, with no fading. */
bool rig_step(Rig *rig, StateSource states, const WorldState *now, double elapsed_s,
              lid_error *error);

/* What about the lamp has forced our controller to darken the road; NULL if nothing has. */
const char *rig_cause_of_darkness(const Rig *rig);
#define DARKNESS_WARNING "%s: %.0f %% is left"

/* The lux of the last step's weights, frames and turn at some places of the world, on a plane that
 * faces each lamp. Only the ground casts a shadow. Places that lie close together cost hardly more
 * than one. */
void rig_lux(Rig *rig, const WorldState *state, const Vec3d *places_m, size_t count, double *lx);

/* The same for the low beam alone, as it is aimed with no controller. */
double rig_low_beam_lux(Rig *rig, const WorldState *state, Vec3d place_m);

#endif
