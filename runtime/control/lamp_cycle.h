/* What one lamp does in a cycle, between its control unit's commands and the light that it shines:
 *
 *     commands --dimming--> asked weights --controller--> commands --dimming--> weights
 *     asked frames ----------------its masks, and those from outside--------> shown frames
 *
 * With no controller, the lamp shines what was asked. The FMU and a simulated drive both run this,
 * so that they cannot differ. A cycle allocates nothing. */
#ifndef LID_LAMP_CYCLE_H
#define LID_LAMP_CYCLE_H

#include "base/window.h"
#include "control/dimming.h"
#include "control/lid_adb.h"
#include "imager/imager.h"

#include <stdbool.h>

#define CYCLE_S 0.02 /* of a drive; an FMU's importer may choose another */

/* A frame as its owner hands it out. The owner changes `version` whenever it changes the values. */
typedef struct FrameVersion {
    const lid_frame *frame; /* NULL is white */
    uint64_t version;
} FrameVersion;

/* A frame that may come from another owner in each cycle. It is valid until the next cycle. */
typedef struct HeldFrame {
    const lid_frame *frame; /* NULL is white */
    uint64_t version;       /* its owner's */
    uint64_t serial;        /* grows whenever the values change, whoever owns them; 0 at first */
} HeldFrame;

enum {
    MOST_FRAME_MASKS = 2 * LID_ADB_MOST_OBJECTS
};

/* Dims the pixels of a lamp's imagers that shine into a window, blur and all. */
typedef struct FrameMask {
    Window window; /* in the lamp's own angles */
    double level;  /* multiplies their flux: from 0, which is black, to 1 */
} FrameMask;

typedef struct FrameMasks {
    FrameMask items[MOST_FRAME_MASKS];
    size_t count;
} FrameMasks;

/* Masks are drawn into the spare values, and they are swapped in only if they differ. So a
 * frame that stays the same need not be blurred or uploaded again. */
typedef struct MaskedFrame {
    lid_frame frame;
    uint64_t version;
    void *values, *spare_values;
} MaskedFrame;

typedef struct CycleImager {
    HeldFrame asked;
    HeldFrame shown; /* what the lamp really showed in the last cycle, with every mask */
    MaskedFrame masked;
} CycleImager;

/* Every array has a value for each source. */
typedef struct LampCycle {
    const lid_lamp *lamp;
    size_t count;
    Dimming dimming;
    float *commands; /* fill them before a cycle; the controller replaces them with its own */
    float *weights;  /* the shares of full flux that the lamp shines */
    float *low_commands, *low_weights;    /* of the low beam, or zeros */
    lid_adb *adb;                         /* or NULL */
    FrameMasks masks;                     /* from outside; they hold until they are changed */
    CycleImager imagers[LID_MAX_IMAGERS]; /* the first lid_imager_count are in use */
} LampCycle;

/* `low` has the low beam's commands, or is NULL. The lamp and the dimming's curve must outlive the
 * cycle. Free it whatever this returns. */
bool lid_cycle_create(LampCycle *cycle, const lid_lamp *lamp, Dimming dimming, const float *low,
                      lid_error *error);
void lid_cycle_free(LampCycle *cycle);

/* For a lamp that sits this far to the left of the camera. After a failure there is none. */
bool lid_cycle_add_controller(LampCycle *cycle, lid_adb_settings settings, double lamp_left_m,
                              lid_error *error);

/* The frame holds for all later cycles. It must have the imager's size. */
void lid_cycle_ask_frame(LampCycle *cycle, size_t imager, FrameVersion frame);

/* One cycle: as it was asked, or through the controller, which takes that as its high beam. */
void lid_cycle_run_as_asked(LampCycle *cycle);
lid_adb_result lid_cycle_run_controller(LampCycle *cycle, const lid_adb_input *input);

/* Gives a beam the shown frames that it does not have yet. `serials` tells which those are: keep
 * one for each imager with the beam, starting at 0. */
void lid_cycle_show_frames(const LampCycle *cycle, lid_beam *beam, uint64_t *serials);

#endif
