/* The weights nearest to a beam that pass a rule set with a margin. */
#ifndef LID_REPAIR_H
#define LID_REPAIR_H

#include "formats/lamp/beam.h"
#include "tools/lab/assess/check.h"

typedef struct RepairJob {
    LabBeam *start;
    const RuleSet *rules;
    bool auto_aim;
    double margin;
} RepairJob;

typedef struct Repair {
    LabBeam *beam; /* the best that was found, for the caller to destroy */
    CheckResult before;
    int trial_count;
    /* If there are fewer groups than live sources, neighbours were dimmed together. */
    size_t group_count, live_source_count;
    bool is_cut_short; /* the search reached its limit of work while it was still moving */
} Repair;

bool repair_run(const RepairJob *job, Repair *repair, lid_error *error);

/* By the margin that the check's report leads with. */
bool test_has_margin(const TestResult *result, double margin);

#endif
