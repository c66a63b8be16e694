/* A reference controller for one lamp's adaptive driving beam (ADB), or glare-free high beam. It
 * uses only the sources' distributions, so it works for any lamp. */
#ifndef LID_ADB_H
#define LID_ADB_H

#include "photometry/cookies/cookie_probe.h"

#define ADB_LOOK_AHEAD_S 0.1     /* a little longer than a source takes to fade out */
#define ADB_LEAST_KEPT_SHARE 0.8 /* a design choice, not from a regulation */

/* Another driver, as the lamp sees them. */
typedef struct Sighting {
    Angles eyes;
    double distance_m;
} Sighting;

typedef struct Driver {
    Sighting now, soon; /* `soon` is the prediction for ADB_LOOK_AHEAD_S later */
    bool is_oncoming;
} Driver;

typedef struct Situation {
    const Driver *drivers;
    size_t driver_count;
    double curvature_per_m; /* of the road, positive to the left */
    double elapsed_s;       /* since the last step; 0 starts afresh, with no fading */
} Situation;

typedef struct Adb Adb;

/* The lamp and its spots must outlive it. NULL when out of memory. */
Adb *adb_create(const lid_lamp *lamp, const Spot *spots);
void adb_destroy(Adb *adb);

/* Dims `weights` in place, so that this lamp gives each driver at most half of the glare limit.
 * Returns the share of the flux kept by the sources that point more than 3° from every driver. A
 * result below ADB_LEAST_KEPT_SHARE means that stray light has forced it to darken the road.
 * Allocates nothing. */
double adb_step(Adb *adb, const Situation *situation, float *weights);

#endif
