/* Verifies a container: every byte against its checksum, and every cookie against its
 * measurement. */
#ifndef LID_LID_VERIFY_H
#define LID_LID_VERIFY_H

#include "tools/lab/pack/beam_audit.h"

/* The node at which a cookie uses most of its tolerance. */
typedef struct WorstNode {
    double share; /* of the tolerance there: above 1 is a failure */
    size_t source;
    Angles at;
    double measured_cd, cookie_cd;
} WorstNode;

typedef struct Verification {
    WorstNode cookie;
    WorstNode colour; /* among the cookies of the excess of X and Z */
    BeamMiss beam;    /* among the modes and `all` */
} Verification;

/* False if the file is damaged. A compact lamp has no measurements, and leaves the result zeroed.
 * It may add a warning to the lamp. */
bool lid_verify(Lamp *lamp, Verification *result, lid_error *error);

#endif
