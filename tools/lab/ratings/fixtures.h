/* The standing vehicles that a rating drives toward, and their photometers. */
#ifndef LID_FIXTURES_H
#define LID_FIXTURES_H

#include "formats/base/options.h"
#include "simulation/rig.h"

enum {
    FIXTURE_KINDS = 3 /* VEHICLE_CAR, VEHICLE_TRUCK and VEHICLE_MOTORCYCLE */
};

typedef struct Fixtures {
    Photometers fronts[FIXTURE_KINDS], rears[FIXTURE_KINDS];
} Fixtures;

/* Each text is KIND:FACE:LEFT,UP, such as "car:rear:0.9,0.9". Those of one kind and face replace
 * its default photometers. */
bool fixtures_create(Fixtures *fixtures, TextList texts, lid_error *error);

/* States with no world, which are cheap and need no freeing. */
StateSource approach_states(const Approach *approach);

#endif
