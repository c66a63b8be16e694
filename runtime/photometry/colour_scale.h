/* The false colours of the plots and the viewer. */
#ifndef LID_COLOUR_SCALE_H
#define LID_COLOUR_SCALE_H

/* Display (gamma-encoded) sRGB, from 0 to 1. */
typedef struct Colour {
    double red, green, blue;
} Colour;

double encode_srgb(double linear); /* clamped to 0 to 1 */

double colour_luminance(Colour colour); /* linear, from 0 to 1 */

/* From 0 to 1: night blue through red to pale yellow, with evenly rising lightness. */
Colour colour_scale(double share);

/* From -1 to 1: blue through white to red. */
Colour colour_scale_signed(double share);

#endif
