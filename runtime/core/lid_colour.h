/* liblid: the colour of a lamp's light, in CIE 1931.
 *
 * Colour is optional, and changes no candela: lid.h gives the same with it and without.
 *
 *     lid_colour_beam *beam = lid_colour_beam_create(lamp);
 *     lid_colour_beam_combine(beam, weights);
 *     lid_xy xy;
 *     if (lid_xyz_chromaticity(lid_colour_beam_at(beam, 1.15f, -0.57f), &xy)) ...
 *     lid_colour_beam_destroy(beam);
 *
 * Sources add in X, Y and Z, where Y is the candela. See lid-colour(7).
 */
#ifndef LID_COLOUR_H
#define LID_COLOUR_H

#include "lid_imager.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lid_xy {
    double x, y;
} lid_xy;

/* Light in one direction. The first three are X, Y and Z of the sources whose colour is known, so
 * the whole intensity is y_cd + unknown_cd. */
typedef struct lid_xyz {
    double x_cd, y_cd, z_cd;
    double unknown_cd;
} lid_xyz;

/* False where it is dark, or where more than a thousandth of the light is of unknown colour. */
LID_API bool lid_xyz_chromaticity(lid_xyz light, lid_xy *xy);

typedef struct lid_colour_beam lid_colour_beam;

/* These work as their namesakes in lid.h and lid_imager.h do, and cost up to four times as much. */
LID_API lid_colour_beam *lid_colour_beam_create(const lid_lamp *lamp);
LID_API void lid_colour_beam_destroy(lid_colour_beam *beam);
LID_API lid_status lid_colour_beam_set_frame(lid_colour_beam *beam, size_t imager,
                                             const lid_frame *frame);
LID_API void lid_colour_beam_combine(lid_colour_beam *beam, const float *weights);
LID_API lid_xyz lid_colour_beam_at(const lid_colour_beam *beam, float h_deg, float v_deg);

/* The sources' own colours, also for those who combine on a GPU */

typedef enum lid_colour_kind {
    LID_COLOUR_UNKNOWN = 0,
    LID_COLOUR_UNIFORM = 1,
    LID_COLOUR_OVER_ANGLE = 2
} lid_colour_kind;

/* A source of I candela has X = I x / y and Z = I (1 - x - y) / y. If its colour changes over
 * angle, that is only a base, and two cookies of lid_lamp_colour_excess hold the rest. */
typedef struct lid_colour {
    lid_colour_kind kind;
    lid_xy xy;
} lid_colour;

/* One for each source, or NULL if the lamp has no colour at all. */
LID_API const lid_colour *lid_lamp_colours(const lid_lamp *lamp);

/* A lamp on the same grid, or NULL. For the n-th source with colour over angle, counted from 0, its
 * source 2 n adds to X and 2 n + 1 to Z. It belongs to `lamp`, so do not close it. */
LID_API const lid_lamp *lid_lamp_colour_excess(const lid_lamp *lamp);

#ifdef __cplusplus
}
#endif

#endif
