/* What the FMU computes: two lamps on a car, perhaps their controller, and the lux at its sensors.
 */
#ifndef LID_FMU_MODEL_H
#define LID_FMU_MODEL_H

#include "control/lamp_cycle.h"
#include "core/reading/container.h"
#include "fmu/setup.h"
#include "fmu/variables.h"

typedef struct ModelLamp {
    lid_lamp *lamp;  /* NULL on the right, where the left one serves both */
    Dimming dimming; /* its arrays are ours */
    LampCycle cycle;
    const uint8_t *start_weights;      /* floats, within the setup's bytes */
    lid_frame frames[LID_MAX_IMAGERS]; /* as exported; their values are ours, or NULL for white */
    lid_beam *beam;
    uint64_t frame_serials[LID_MAX_IMAGERS]; /* of the frames that the beam shows */
    bool is_combined;                        /* the beam has what the lamp now shines */
} ModelLamp;

/* Start one zeroed. */
typedef struct Model {
    lid_bytes setup_bytes;
    FmuSetup setup;
    FmuLayout layout;
    ModelLamp lamps[SIDE_COUNT];
    double *values;     /* of every variable */
    bool has_new_masks; /* the lamps' cycles do not have them yet */
} Model;

/* Free the model whatever this returns. */
bool lid_model_open(Model *model, const char *resources_uri, const char *guid, lid_error *error);
void lid_model_free(Model *model);

void lid_model_reset(Model *model);

/* Both take a variable that exists. */
bool lid_model_set(Model *model, size_t variable, double value, lid_error *error);
bool lid_model_get(Model *model, size_t variable, double *value, lid_error *error);

/* Runs the controller, if there is one. An `elapsed_s` of 0 starts afresh. After a box that makes
 * no sense, the lamps give the low beam and this fails. So it does for such a mask, and the lamps
 * keep their last good masks. */
bool lid_model_step(Model *model, double elapsed_s, lid_error *error);

#endif
