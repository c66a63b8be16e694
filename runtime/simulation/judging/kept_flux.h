/* The share of its high beam's flux that a lamp keeps away from all vehicles, for weights and
 * frames that came from outside. Our own controller tells the same of itself, in lid_adb_result. */
#ifndef LID_KEPT_FLUX_H
#define LID_KEPT_FLUX_H

#include "control/masks.h"
#include "control/spots.h"
#include "simulation/judging/probes.h"
#include "simulation/rig.h"

enum {
    FLUX_COLUMNS = 48,
    FLUX_ROWS = 12
};

/* A frame's share of its imager's flux is taken from these samples, column by column. */
typedef struct FluxColumn {
    double h_deg;
    PixelProbe pixels[FLUX_ROWS];
} FluxColumn;

/* Of one lamp. Start it zeroed. */
typedef struct FluxWatch {
    Spot *spots;
    bool is_assist;      /* it has no segments, so all its sources count, wherever they point */
    FluxColumn *columns; /* FLUX_COLUMNS for each imager */
} FluxWatch;

/* Free the watch whatever this returns. */
bool flux_watch_create(FluxWatch *watch, const RigLamp *lamp, lid_error *error);
void flux_watch_free(FluxWatch *watch);

/* After a step of the rig. The masks are those that our controller would have had. */
double flux_watch_read(const FluxWatch *watch, const RigLamp *lamp, const Masks *masks);

#endif
