/* The lab's corrections to a source, in the order that lid-input(7) gives, and the refusal of
 * values that cannot be candela. */
#ifndef LID_CORRECTIONS_H
#define LID_CORRECTIONS_H

#include "formats/lamp/reading/read_options.h"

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
