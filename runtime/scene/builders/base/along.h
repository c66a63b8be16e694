/* Places along the way that our car drives, for what is laid out along any road. */
#ifndef LID_ALONG_H
#define LID_ALONG_H

#include "scene/builders/base/site.h"
#include "world/roads/road_index.h"

/* Things are kept this far behind our car, so that the side view still shows them. */
#define KEPT_BEHIND_M 30.0

/* An iterator over a row of things at a fixed spacing. */
typedef struct Repeat {
    double first_m, period_m, end_m;
    long number; /* of the current one; it keeps its number as we drive */
    double at_m;
} Repeat;

/* Number 0 stands at `first_m`. The iterator visits those from `from_m` to `to_m`. */
Repeat repeat_between(double first_m, double period_m, double from_m, double to_m);
bool repeat_next(Repeat *repeat);

/* After this distance the built-in curve closes its circle. INFINITY on any other road. */
double site_lap_m(const Site *site);

typedef struct PlaceAlong {
    WorldPose pose;         /* on the middle of our lane, facing our way */
    double right_m, left_m; /* the outer edges of the driving lanes, to the left of that */
    bool is_in_junction;
} PlaceAlong;

/* `at_m` counts as the state's `travelled_m` does. The built-in road needs no index. Returns false
 * beyond the ends of the way. */
bool site_place_along(const Site *site, const RoadIndex *index, double at_m, PlaceAlong *place);

#endif
