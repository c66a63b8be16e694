/* Compares whole beams, added up from the cookies and from the measurements, at every node. */
#ifndef LID_BEAM_AUDIT_H
#define LID_BEAM_AUDIT_H

#include "tools/lab/pack/layering.h"

/* What to compare. The beams that are tried are the lamp's modes, and `all`. */
typedef struct BeamAudit {
    LampLayer layer; /* of a lamp with its measurements */
    const lid_cookies *cookies;
    lid_tolerance tolerance;  /* of a beam */
    bool with_random_weights; /* one more beam: a fixed choice of about half the sources */
    /* If not NULL, this is set to 1 at each node that misses the tolerance, or nearly does. */
    uint8_t *doubtful;
} BeamAudit;

/* The node at which a beam uses most of its tolerance. */
typedef struct BeamMiss {
    double share; /* of the tolerance there: above 1 is a failure */
    const char *beam_name;
    Angles at;
    double measured_cd, cookie_cd;
} BeamMiss;

/* The result is the same on any number of threads. */
bool beam_audit(const BeamAudit *audit, Workers workers, BeamMiss *worst, lid_error *error);

#endif
