/* A claim is what a file's heading, note or attribute says about its numbers, such as their unit. A
 * clear claim is applied, and an unclear one is reported. The user's options override both. */
#ifndef LID_CLAIMS_H
#define LID_CLAIMS_H

#include "formats/tables/cells/csv_units.h"

/* Set `reading`, and zero the rest. The line numbers say where in the file each claim was found. */
typedef struct Claims {
    Reading *reading;
    UnitClaim unit;
    size_t unit_line;
    double distance_m; /* 0 if none is given, and NaN if several are */
    size_t distance_line;
    double factor; /* likewise */
    size_t factor_line;
    char goniometer; /* 'a', 'b' or 'c'; 0 if none is given, and '?' if several are */
    size_t goniometer_line;
    bool takes_type_c; /* set by a reader that can read C planes and gamma */
    bool denies_degrees;
    size_t denial_line;
} Claims;

/* A note such as "Unit: lx". Free text has an empty key. */
void claims_note(Claims *claims, Span key, Span value, size_t line);
void claims_note_unit(Claims *claims, UnitClaim claim, size_t line);
void claims_note_distance(Claims *claims, double distance_m, size_t line);

/* The parts of claims_note that have files of their own. */
void claims_note_scale(Claims *claims, Span key, Span value, size_t line);
void claims_note_angles(Claims *claims, Span key, Span value, size_t line);

/* Call these after the last note, and before reading the values. */
bool claims_settle_angles(Claims *claims, Geometry *geometry);
bool claims_settle_factor(Claims *claims);

/* The factor that converts the values under a heading to candela. */
bool claims_cd_per_value(Claims *claims, Span heading, size_t line, double *cd_per_value);

/* Refuses angles that look like type C, where the file does not say so or its reader cannot. */
bool fail_as_type_c(Reading *reading, size_t line);

#endif
