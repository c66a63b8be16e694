/* The lab's corrections to a source, in the order that lid-input(7) gives, and the refusal of
 * values that cannot be candela. */
#ifndef LID_CORRECTIONS_H
#define LID_CORRECTIONS_H

#include "formats/base/options.h"
#include "formats/lamp/lamp.h"

/* Applied to every source, in this order. */
typedef struct Corrections {
    const char *dark_path;
    double scale; /* 0: none */
    Pair volts;   /* as measured, and as wanted; 0: none */
    double voltage_exponent, voltage_factor;
    double smooth_deg;
    bool transpose, flip_h, flip_v;
    double roll_deg;
    Angles aim;
    const char *colours_path;
} Corrections;

void add_correction_options(OptionSet *set, Corrections *fix);
bool corrections_check(const OptionSet *set,
                       lid_error *error); /* fails if two of the options conflict */
bool corrections_change_sources(const Corrections *corrections);

/* Adds a line of metadata for each correction. */
void corrections_record(const Corrections *fix, Lamp *lamp);

typedef struct Correcting {
    const Corrections *corrections;
    const Distribution *dark; /* the scan that corrections->dark_path names, or NULL */
    Lamp *lamp;               /* takes the warnings */
    const char *path;
    size_t line, lowest_line; /* of the table's angles, and of its lowest value */
    lid_error *error;
} Correcting;

bool correct_source(const Correcting *job, Distribution *table);

#endif
