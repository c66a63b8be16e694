/* What a file's headings, notes and attributes say about its numbers. There is one rule for all:
 * what is plain is obeyed, and what is not is reported. The user's options come first. */
#ifndef LID_CLAIMS_H
#define LID_CLAIMS_H

#include "formats/tables/cells/csv_units.h"

/* Set `reading`, and zero the rest. Each line is where the claim stands. */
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

/* Once all notes are in, and before the values are read. */
bool claims_settle_angles(Claims *claims, Geometry *geometry);
bool claims_settle_factor(Claims *claims);

/* Candela for each unit of the values under a heading. */
bool claims_cd_per_value(Claims *claims, Span heading, size_t line, double *cd_per_value);

/* The refusal of a table of C planes and gamma angles. */
bool fail_as_type_c(Reading *reading, size_t line);

#endif
