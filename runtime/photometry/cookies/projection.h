/* A picture as the beam that would show it on the road or on a wall. */
#ifndef LID_PROJECTION_H
#define LID_PROJECTION_H

#include "photometry/distribution.h"

/* A grey picture, from 0 to 1 in linear light, with its top row first. */
typedef struct Picture {
    float *shades;
    int width, height;
} Picture;

/* Where it is to be seen, from one lamp. */
typedef struct Screen {
    bool is_road;
    double lamp_height_m, lamp_left_m;
    double near_m, far_m; /* of a picture on the road; a wall is at near_m */
    double width_m;
} Screen;

/* Fills a target on the lamp's grid so that the picture looks even, as bright as nearly all of it
 * can be. `full` is the lamp with every source on. Gives the lux of white, on a plane facing the
 * lamp for a road; 0 if the lamp does not reach the picture. */
double picture_to_target(Picture picture, Screen screen, const Distribution *full,
                         Distribution *target);

#endif
