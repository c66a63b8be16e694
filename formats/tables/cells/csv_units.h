/* The units and distances that headings and titles state: "I (kcd)", "lux at 25 m". */
#ifndef LID_CSV_UNITS_H
#define LID_CSV_UNITS_H

#include "formats/lamp/reading/reading.h"

Unit label_unit(Span label);       /* of a heading, also by the quantity that it names */
Unit label_named_unit(Span label); /* only by the name of a unit */
Unit declared_unit(Span value);    /* of the value in a line such as "Unit: lx" */

/* 0 for a unit that is no intensity, and for lux at no distance. */
double unit_cd_per_value(Unit unit, double distance_m);

/* Whether an angle's heading gives a unit other than degrees: radians, or a length on a wall. */
bool label_denies_degrees(Span label);

/* "H [0.1 deg]" and "H (1/100°)". */
bool label_scales_degrees(Span label);

/* "low [%]" heads percentages, and "dimmed to 50%" is just a name. */
bool label_is_percent(Span label);

/* What stands in the brackets that end a heading; empty if there are none. */
Span label_bracket(Span label);

typedef enum Certainty {
    CERTAINTY_NONE,
    CERTAINTY_MENTIONED, /* "Lux Lighting Ltd" */
    CERTAINTY_STATED,    /* "values in lux" */
    CERTAINTY_DECLARED,  /* "Unit: lux" */
} Certainty;

typedef struct UnitClaim {
    Unit unit;
    Certainty certainty;
} UnitClaim;

/* What free text says of a table's unit. A quantity such as "peak 45 kcd" says nothing. */
UnitClaim sentence_unit(Span text);

/* Both give metres, 0 where there is no distance, and NaN where it is unclear. The first is for a
 * line such as "Test distance [mm]: 3160", and the second for a length after "at" or "@". */
double pair_distance_m(Span key, Span value);
double sentence_distance_m(Span text);

#endif
