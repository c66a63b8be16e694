/* Proves a container: every byte against its checksum, every cookie against its measurement. */
#ifndef LID_LID_VERIFY_H
#define LID_LID_VERIFY_H

#include "formats/lamp/container/beam_audit.h"

/* The node at which a cookie uses most of its tolerance. */
typedef struct WorstNode {
    double share; /* of the tolerance there: above 1 is a failure */
    size_t source;
    Angles at;
    double measured_cd, cookie_cd;
} WorstNode;

/* False if the file is damaged. A compact lamp has no measurements, and leaves `worst` zeroed. */
bool lid_verify(Lamp *lamp, Workers workers, WorstNode *worst, lid_error *error);

/* After lid_verify: the same for the beams of the modes and of `all`. */
bool lid_verify_beams(const Lamp *lamp, Workers workers, BeamMiss *worst, lid_error *error);

/* After lid_verify: the same for the cookies of the excess of X and Z. */
bool lid_verify_colours(const Lamp *lamp, Workers workers, WorstNode *worst, lid_error *error);

#endif
