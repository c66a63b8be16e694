/* Finds the best of the shifts that a rule set allows the whole beam. */
#ifndef LID_SHIFT_SEARCH_H
#define LID_SHIFT_SEARCH_H

#include "tools/lab/assess/judge.h"

typedef enum ShiftGoal {
    /* The fewest failures, then the fewest tests not covered, then the smallest misses. */
    SHIFT_FOR_VERDICT,
    /* With every verdict as it is: the largest least margin, then the largest second least... */
    SHIFT_FOR_MARGINS
} ShiftGoal;

/* Replaces `best`, which `judge` has filled in, if another shift is better. Of equally good shifts
 * it takes the smallest. Tells `workers` of its progress. False when memory runs out. */
bool shift_search(Judge judge, ShiftGoal goal, Workers workers, CheckResult *best);

#endif
