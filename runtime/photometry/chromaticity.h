/* Colour temperature, and the colours that the law allows a lamp. */
#ifndef LID_CHROMATICITY_H
#define LID_CHROMATICITY_H

#include "core/colours.h"

#define LOWEST_CCT_K 1000.0
#define HIGHEST_CCT_K 15000.0

/* The colour of a black body, within those limits. */
lid_xy planckian_xy(double temperature_k);

/* The correlated colour temperature: that of the nearest black body in CIE 1960 u, v. NaN if it is
 * outside those limits, or farther away than the 0.05 that CIE 15 allows. */
double cct_k_of(lid_xy xy);

enum {
    MOST_REGION_CORNERS = 6
};

typedef struct ColourRegion {
    const char *name;  /* as options and rules give it: "un-white" */
    const char *title; /* "UN white" */
    lid_xy corners[MOST_REGION_CORNERS];
    size_t corner_count;
    bool is_judged_on_axis; /* FMVSS 108 asks for the colour at H-V */
} ColourRegion;

#define COLOUR_REGION_NAMES "un-white|us-white|un-amber|us-amber"

/* In the order of those names, and NULL past the last. */
const ColourRegion *colour_region(size_t index);

/* The distance in x, y to the region's boundary: positive inside, and negative outside. */
double colour_region_margin(const ColourRegion *region, lid_xy xy);

#endif
