/* The frames that a rig's imagers show. */
#ifndef LID_RIG_FRAME_H
#define LID_RIG_FRAME_H

#include "base/road.h"
#include "formats/lamp/lamp.h"
#include "imager/imager.h"

/* A frame as its owner hands it out. The owner changes `version` whenever it changes the values. */
typedef struct FrameVersion {
    const lid_frame *frame; /* NULL is white */
    uint64_t version;
} FrameVersion;

/* Valid until the rig's next step. */
typedef struct RigFrame {
    const lid_frame *frame; /* NULL is white */
    uint64_t version;       /* its owner's */
    uint64_t serial;        /* grows whenever the values change, whoever owns them; 0 at first */
} RigFrame;

typedef struct RigImager {
    lid_frame chosen; /* the chosen beam's, with no values for white */
    RigFrame asked;   /* the supply's, or else the chosen beam's */
    RigFrame shown;   /* the same, unless our controller masks it */
} RigImager;

static inline void rig_frame_set(RigFrame *held, FrameVersion next)
{
    if (next.frame != held->frame || (next.frame && next.version != held->version)) {
        *held = (RigFrame){next.frame, next.version, held->serial + 1};
    }
}

typedef struct FrameRequest {
    double time_s;
    Side side;
    const Lamp *lamp;
    size_t imager;
} FrameRequest;

/* Whatever sets frames from outside: a series, a video or a control unit. `frame` comes filled with
 * the chosen beam's. One that replaces it must have the imager's size. */
typedef struct FrameSupply {
    bool (*get)(void *context, const FrameRequest *request, FrameVersion *frame, lid_error *error);
    void *context;
} FrameSupply;

#endif
