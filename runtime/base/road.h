/* The road and the car that every figure and picture assumes. They are typical values, chosen for
 * this project. Lateral positions are metres to the left of the middle of our lane, in right-hand
 * traffic. */
#ifndef LID_ROAD_H
#define LID_ROAD_H

#define LANE_WIDTH_M 3.5
#define RIGHT_EDGE_M (-0.5 * LANE_WIDTH_M)
#define LEFT_EDGE_M (1.5 * LANE_WIDTH_M)

typedef enum Side {
    SIDE_LEFT,
    SIDE_RIGHT,
    SIDE_COUNT
} Side;

#define MOUNT_HEIGHT_M 0.65
#define MOUNT_SPACING_M 1.4

/* How far above the road a beam's reach is measured. */
#define REACH_HEIGHT_M 0.25

/* The reflectance of a pedestrian's clothes. */
#define DARK_CLOTHES 0.05
#define LIGHT_CLOTHES 0.4

/* Another driver's eyes: their height, and how far left of the middle of their car they are. */
#define EYE_HEIGHT_M 1.1
#define EYE_OFFSET_M 0.35

#endif
