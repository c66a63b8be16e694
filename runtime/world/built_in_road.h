/* The road that is driven when no file gives one: two level lanes, straight or round a circle. */
#ifndef LID_BUILT_IN_ROAD_H
#define LID_BUILT_IN_ROAD_H

#include "world/drive.h"
#include "world/roads/network.h"

/* Its reference line is the middle of our lane. Start the network zeroed, and free it whatever this
 * returns. */
bool built_in_road_create(RoadNetwork *network, const Drive *drive, lid_error *error);

/* The t of the middle of the oncoming lane. */
double built_in_road_opposite_m(bool is_left_hand);

#endif
