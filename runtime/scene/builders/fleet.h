/* The other road users, with their lamps. */
#ifndef LID_FLEET_H
#define LID_FLEET_H

#include "scene/builders/base/site.h"

typedef struct VehicleModel {
    VehicleKind kind;
    VehicleSize size;
    size_t paint;
    unsigned long last_shown; /* 0 if it is not built */
    Model model;
} VehicleModel;

/* The models that were shown last. Zeroed at first. */
typedef struct Fleet {
    VehicleModel models[MAX_VEHICLES];
    unsigned long shown_count;
} Fleet;

/* Only the nearest MAX_CARS light the scene. The lamps of the others are still seen to glow. */
void fleet_show(Fleet *fleet, const Site *site);
void fleet_free(Fleet *fleet);

#endif
