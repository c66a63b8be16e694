/* A beam that was tried, with what the check found, and how its readings answer to the levels. */
#ifndef LID_TRIAL_H
#define LID_TRIAL_H

#include "tools/lab/assess/check.h"
#include "tools/lab/solve/repair/source_groups.h"

typedef enum CutOffScanPlace {
    SCAN_MIDDLE,
    SCAN_LEFT,
    SCAN_RIGHT,
    SCAN_PLACE_COUNT
} CutOffScanPlace;

typedef struct Trial {
    const RuleSet *rules;
    const SourceGroups *groups;
    bool auto_aim;
    const Distribution *beam;
    const CheckResult *check;
    const double *change; /* of the levels, from the start to this beam */

    /* Set by trial_prepare. */
    UprightNodes nodes;
    Peak peak;
    /* How far each cut-off rises with each level, in degrees; NULL where none was found. */
    double *rise_slopes[SCAN_PLACE_COUNT];
} Trial;

/* Free the trial whatever this returns. */
bool trial_prepare(Trial *trial, lid_error *error);
void trial_free(Trial *trial);

const CutOff *trial_cut_off(const Trial *trial, CutOffScanPlace place);

double trial_scan_h_deg(const Trial *trial, CutOffScanPlace place);

/* From the scan's angles to the rules': the aim and the best shift. */
Angles trial_moved(const Trial *trial);

/* These take the rules' angles. The first is NaN where the scan does not reach. The second adds
 * `factor` times the reading's slope by each level, which includes the change of the aim. */
double trial_cd(const Trial *trial, Angles at);
void trial_add_slopes(const Trial *trial, Angles at, double factor, double *slopes);

/* The same for a place in the scan's angles, which stays where it is. */
void trial_add_scan_slopes(const Trial *trial, Angles in_scan, double factor, double *slopes);

#endif
