/* A weighted sum of many packed tables, in groups that light the same window. A group is unpacked
 * and added up when it is first wanted, on all threads, and its sum is then kept. */
#ifndef LID_TERM_GROUPS_H
#define LID_TERM_GROUPS_H

#include "formats/base/parallel.h"
#include "formats/lamp/sums/table_pile.h"

typedef struct Term {
    const Window *window; /* in the driver's angles; all its light is inside */
    uint32_t source;
    float weight;
} Term;

typedef LIST_OF(Term) TermList;

/* Unpacks a term's table. `worker` is as for a Task. */
typedef struct TermReader {
    bool (*read)(void *context, size_t source, int worker, Distribution *table, lid_error *error);
    void *context;
} TermReader;

typedef struct TermGroup {
    Window window;
    Term *terms;
    size_t term_count;

    TablePile sum; /* empty until it is added up, and if there was no room for it */
} TermGroup;

typedef LIST_OF(TermGroup *) GroupList;

enum {
    GROUPS_OF_BLOCK = 64
};

typedef struct TermGroups {
    Term *terms;
    LIST_OF(TermGroup) groups; /* in the order of their first terms */
    LIST_OF(Window) blocks; /* round each GROUPS_OF_BLOCK groups, for a search to pass them over */
    size_t most_bytes;      /* that the sums may take */
    size_t kept_bytes;
    bool is_full;
} TermGroups;

/* Takes over the terms, of which there must be one. Free the groups whatever this returns. */
bool term_groups_create(TermGroups *groups, TermList terms, size_t most_bytes, lid_error *error);

/* Gives each wanted group its sum, as far as there is room. The sums have the same bits for any
 * number of threads. */
bool term_groups_add_up(TermGroups *groups, GroupList wanted, TermReader reader, int thread_count,
                        lid_error *error);

void term_groups_free(TermGroups *groups);

#endif
