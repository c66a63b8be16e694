/* Computes the beam that projects a picture onto the road or a wall. */
#ifndef LID_PROJECTION_H
#define LID_PROJECTION_H

#include "formats/images/png_file.h"
#include "photometry/distribution.h"

/* Where it is to be seen, from one lamp. */
typedef struct Screen {
    bool is_road;
    double lamp_height_m, lamp_left_m;
    double near_m, far_m; /* of a picture on the road; a wall is at near_m */
    double width_m;
} Screen;

/* The picture's grey value in a direction, or NaN outside it; and the candela that give 1 lx there.
 * The road's brightness follows the lux on a plane that faces the lamp. A wall also needs the
 * cosine of incidence. */
double picture_shade_toward(Picture picture, Screen screen, Angles at, double *cd_per_lx);

/* Fills a target beam on the lamp's grid. The picture is evenly lit, at the highest level that the
 * lamp can reach on nearly all of it. `full` is the beam with every source on. Returns the lux of
 * white (for a road, on a plane facing the lamp), or 0 if the lamp does not reach the picture. */
double picture_to_target(Picture picture, Screen screen, const Distribution *full,
                         Distribution *target);

#endif
