/* How long each pass takes. It waits for the card after every pass, so it is only for --stats. */
#ifndef LID_STATS_H
#define LID_STATS_H

#include "base/list.h"

#include <jansson.h>

enum {
    MAX_TIMED_PASSES = 24
};

typedef struct PassTimes {
    const char *name;
    LIST_OF(double) ms;
} PassTimes;

typedef struct Stats {
    double picture_start_s, pass_start_s;
    PassTimes passes[MAX_TIMED_PASSES];
} Stats;

void stats_start_picture(Stats *stats);
void stats_end_pass(void *stats, const char *name); /* a PassObserver */
void stats_end_picture(Stats *stats);
json_t *stats_as_json(Stats *stats); /* each pass's median */
void stats_free(Stats *stats);

#endif
