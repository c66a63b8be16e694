/* The places at which a repair holds lines, zones and the peak to their limits. They have too many
 * to hold all, so a place joins when a trial misses there. */
#ifndef LID_WATCH_LIST_H
#define LID_WATCH_LIST_H

#include "tools/lab/solve/repair/trial.h"

/* The value is the sign of a change that gains margin. */
typedef enum LimitSide {
    SIDE_MAX = -1,
    SIDE_MIN = 1
} LimitSide;

typedef struct WatchedPlace {
    size_t test;
    LimitSide side;
    Angles at; /* in the rules' angles */
    /* The place is one of the test that sets this one's limit, as the peak does for "0.8 x Imax".
     * The limit must hold wherever that test's reading may move. */
    bool sets_limit;
    int idle_trials; /* in a row, that passed here with room to spare */
} WatchedPlace;

/* Start one zeroed, and free its items. */
typedef LIST_OF(WatchedPlace) WatchList;

/* Adds the places where the trial has less than that margin, and drops those that have long had
 * more. False when memory runs out. */
bool watch_list_update(WatchList *list, const Trial *trial, double margin);

double trial_limit(const Trial *trial, size_t test, LimitSide side); /* NaN if it has none */

Limit rule_limit(const RuleSet *rules, size_t test, LimitSide side);

/* Where the place is read: the best spot within the rules' point tolerance. */
Angles watched_spot(const WatchedPlace *place, const Trial *trial);

#endif
