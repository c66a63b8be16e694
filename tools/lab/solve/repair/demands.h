/* The tests of a rule set as linear demands on the levels, valid near one trial. */
#ifndef LID_DEMANDS_H
#define LID_DEMANDS_H

#include "tools/lab/solve/repair/least_change.h"
#include "tools/lab/solve/repair/watch_list.h"

typedef enum Goal {
    GOAL_LIMIT, /* to pass at all */
    GOAL_MARGIN
} Goal;

typedef struct DemandOrigin {
    size_t test;
    Goal goal;
} DemandOrigin;

/* Start them zeroed. A demand's miss is in shares of its limit, as a margin is. */
typedef struct Demands {
    LIST_OF(Demand) list;
    LIST_OF(DemandOrigin) origins; /* one for each */
} Demands;

/* Adds the demands that give one test that margin. False when memory runs out. */
bool demands_add(Demands *demands, const Trial *trial, const WatchList *watched,
                 DemandOrigin origin, double margin);
void demands_free(Demands *demands);

#endif
