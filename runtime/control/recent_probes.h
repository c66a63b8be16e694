/* What each source gives in the directions that were asked for last. A mask's worst node stays the
 * same for many cycles, and probing every cookie there is slow. Cookies never change, so an answer
 * cannot grow stale. */
#ifndef LID_RECENT_PROBES_H
#define LID_RECENT_PROBES_H

#include "base/window.h"
#include "lid.h"

enum {
    MOST_RECENT_PROBES = 128
};

typedef struct RecentProbes {
    const lid_lamp *lamp;
    size_t capacity;     /* in directions; less for a lamp of many sources */
    size_t probed_count; /* so far */
    size_t oldest;       /* whose place the next takes */
    Angles at[MOST_RECENT_PROBES];
    float *cd; /* for each direction, a value for each source; the owner frees it */
} RecentProbes;

/* False when memory runs out. */
bool lid_recent_probes_create(RecentProbes *probes, const lid_lamp *lamp);

/* As lid_cookies_at. The values are valid until the next call. */
const float *lid_recent_probes_at(RecentProbes *probes, Angles at);

#endif
