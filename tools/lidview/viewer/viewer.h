/* The lamps, the scene and the renderer together. It knows nothing of windows. */
#ifndef LID_VIEWER_H
#define LID_VIEWER_H

#include "tools/lab/drive/feed.h"
#include "tools/lab/drive/journal.h"
#include "tools/lidview/viewer/control.h"
#include "tools/lidview/viewer/framing.h"
#include "tools/lidview/viewer/settings.h"
#include "tools/lidview/viewer/stats.h"

typedef struct Viewer Viewer;
struct Viewer {
    Settings *settings;
    Viewer *other;               /* the lower half of a split view, or NULL */
    const Viewer *upper;         /* in that lower half; otherwise NULL */
    int top, height;             /* the rows of the picture that this half has */
    Headlamp *lamps[SIDE_COUNT]; /* one lamp may stand in both places */
    Headlamp *traffic_lamp;      /* NULL: other cars have our left lamp's first mode */
    Headlamp *street_lamp;
    Control control;
    Feed feed; /* the feed and the journal belong to the upper half of a split view */
    Journal journal;
    FrameFeed *footage; /* that feed's, in both halves */
    long cycle;         /* the one to show */
    long stepped_cycle; /* the last one that the control has seen; -1 at first */
    bool is_running_up; /* to the first picture; those cycles are not logged */
    long settled_cycle; /* from which the eye is fully adapted */
    Gl gl;
    Renderer *renderer;
    WorldState state; /* that the scene shows */
    Scene scene;
    Shot shot;              /* as last drawn */
    bool has_drawn;         /* in the last update */
    Shortcuts shortcuts;    /* for the next picture; the upper half's holds for both */
    Readback stops_to_lock; /* the eye's, under EYE_LOCKS */
    LuxMap lux_map;         /* for isolux lines */
    PinMeters pins;
    Stats *stats; /* if set, every picture is drawn afresh, and timed */
};

/* Needs the GL context. Call viewer_close even if this fails. That leaves the viewer zeroed, and
 * does nothing to a zeroed one. */
bool viewer_open(Viewer *viewer, Settings *settings, lid_error *error);
void viewer_close(Viewer *viewer);

/* Puts another lamp on one side, or with SIDE_COUNT on both. It keeps the mode if the new lamp has
 * it. On failure nothing changes. */
bool viewer_load(Viewer *viewer, Side side, const char *path, lid_error *error);

static inline LabBeam *viewer_beam(const Viewer *viewer, Side side)
{
    return headlamp_beam(viewer->lamps[side], side);
}

/* The left beam's label, and the right one's too where that differs. */
Title viewer_label(const Viewer *viewer);

/* All below work on both halves of a split view. */

/* The index after the last mode selects all sources. */
void viewer_set_mode(Viewer *viewer, size_t mode);
bool viewer_set_adb(Viewer *viewer, bool is_on, lid_error *error);
bool viewer_protect_inputs(const Viewer *viewer, const char *path, lid_error *error);

/* Brings the picture up to the settings, the weights and the time, drawing only what differs.
 * `drew` tells whether anything did. */
bool viewer_update(Viewer *viewer, bool *drew, lid_error *error);

/* Takes in the poses of --drive - up to that cycle. It waits for them unless there is a window. */
bool viewer_follow_poses(Viewer *viewer, long cycle, PoseState *state, lid_error *error);

/* Whether the picture can change with time alone. */
bool viewer_is_moving(const Viewer *viewer);

/* What the other lamps do to our driver's eyes. */
Dazzle viewer_dazzle(const Viewer *viewer);

/* Does the next batch of work for --bounce sensor. `share` receives the fraction done. */
bool viewer_measure(Viewer *viewer, double *share, lid_error *error);

/* Antialiasing. viewer_smooth adds one sample to an unchanged picture, once the sensors are
 * done. viewer_is_smooth tells whether all samples are in. */
bool viewer_is_smooth(const Viewer *viewer);
bool viewer_smooth(Viewer *viewer, lid_error *error);

/* Asks the GPU for the lux of the picture as it is. */
void viewer_start_lux_maps(Viewer *viewer);

/* The first asks the GPU for the light at the pins. The second also waits for it. */
void viewer_start_pins(Viewer *viewer);
void viewer_read_pins(Viewer *viewer);

/* Waits for all that the overlay needs: the pins, and the lux for isolux lines. */
void viewer_read_for_overlay(Viewer *viewer);

/* Draws the picture again at full quality if it was drawn in shortcuts, and waits for all that the
 * overlay needs. */
bool viewer_make_exact(Viewer *viewer, lid_error *error);

/* The half that holds a row of the picture. */
const Viewer *viewer_at_row(const Viewer *viewer, int y);

#endif
