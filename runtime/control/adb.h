/* A reference controller for a glare-free high beam, for one lamp. It knows the lamp only by its
 * sources' distributions, so it works for any. */
#ifndef LID_ADB_H
#define LID_ADB_H

#include "photometry/cookies/cookie_probe.h"

#define ADB_LOOK_AHEAD_S 0.1
#define ADB_LEAST_KEPT_SHARE 0.8

/* Another driver, as the lamp sees them. */
typedef struct Sighting {
    Angles eyes;
    double distance_m;
} Sighting;

typedef struct Driver {
    Sighting now, soon; /* the second after ADB_LOOK_AHEAD_S */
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

/* Dims `weights` in place, so that this lamp gives each driver at most half of the limit. It gives
 * the share of the flux kept by the sources that point more than 3° from any driver. Where that is
 * below ADB_LEAST_KEPT_SHARE, stray light has forced it to darken the road. Allocates nothing. */
double adb_step(Adb *adb, const Situation *situation, float *weights);

#endif
