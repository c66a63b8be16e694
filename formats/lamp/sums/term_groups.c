/* The problem: a pixel has a few angles of its own, and the whole lamp has all of them. Adding each
 * pixel straight into the lamp's table would interpolate it at a quarter of a million nodes. But
 * neighbours share most of their angles. So a few sources are merged, then a few of those sums, and
 * so on, and only the last few sums are large.
 *
 * Float addition depends on its order. So each group is cut into shares by its size alone. Threads
 * add up the shares in any order, and these are then collected strictly in theirs. */
#include "formats/lamp/sums/term_groups.h"

#include <assert.h>
#include <pthread.h>
#include <string.h>

enum {
    MERGED_AT_ONCE = 8,
    MERGE_LEVELS = 5,
    /* Enough shares for all threads to finish at nearly the same time. */
    MOST_SHARES_OF_GROUP = 64,
    LEAST_TERMS_OF_SHARE = 4
};

static bool is_same_window(const Window *a, const Window *b)
{
    return a->left_deg == b->left_deg && a->right_deg == b->right_deg &&
           a->bottom_deg == b->bottom_deg && a->top_deg == b->top_deg;
}

/* Knuth's multiplicative hash, whose upper bits are the good ones. */
static uint32_t hash_window(const Window *window)
{
    uint64_t sides[4];
    memcpy(sides, window, sizeof sides);
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        hash = (hash ^ hash >> 32 ^ sides[i] ^ sides[i] >> 32) * 0x9E3779B97F4A7C15U;
    }
    return (uint32_t)(hash >> 32);
}

/* A hash table of the groups so far. A slot holds a group's number plus one, or 0. */
typedef struct GroupIndex {
    uint32_t *slots;
    uint32_t slot_count; /* more than there are terms */
} GroupIndex;

/* Finds the group of a window, or adds one in the room that is reserved for it. */
static TermGroup *group_of(TermGroups *all, GroupIndex index, const Window *window)
{
    uint32_t slot = hash_window(window) % index.slot_count;
    for (; index.slots[slot] > 0; slot = (slot + 1) % index.slot_count) {
        TermGroup *group = &all->groups.items[index.slots[slot] - 1];
        if (is_same_window(&group->window, window)) {
            return group;
        }
    }
    all->groups.items[all->groups.count++] = (TermGroup){*window};
    index.slots[slot] = (uint32_t)all->groups.count;
    return &all->groups.items[all->groups.count - 1];
}

/* Counts the terms of each group, and then copies them into their places. */
static bool sort_into_groups(TermGroups *all, TermList terms)
{
    GroupIndex index = {calloc(2 * terms.count, sizeof(uint32_t)), 2 * (uint32_t)terms.count};
    TermGroup **groups = calloc(terms.count, sizeof *groups);
    all->terms = calloc(terms.count, sizeof *all->terms);
    bool ok = index.slots && groups && all->terms && LIST_RESERVE(all->groups, terms.count);
    for (size_t i = 0; ok && i < terms.count; i++) {
        groups[i] = group_of(all, index, terms.items[i].window);
        groups[i]->term_count++;
    }
    for (size_t i = 0, end = 0; i < all->groups.count; i++) {
        end += all->groups.items[i].term_count;
        all->groups.items[i].terms = all->terms + end;
    }
    for (size_t i = terms.count; ok && i-- > 0;) {
        *--groups[i]->terms = terms.items[i];
    }
    free(index.slots);
    free(groups);
    return ok;
}

static bool bound_blocks(TermGroups *all)
{
    for (size_t i = 0; i < all->groups.count; i++) {
        if (i % GROUPS_OF_BLOCK == 0 && !LIST_PUSH(all->blocks, WINDOW_OF_NOTHING)) {
            return false;
        }
        Window *block = &all->blocks.items[i / GROUPS_OF_BLOCK];
        *block = window_union(*block, all->groups.items[i].window);
    }
    return true;
}

bool term_groups_create(TermGroups *groups, TermList terms, size_t most_bytes, lid_error *error)
{
    assert(terms.count > 0);
    *groups = (TermGroups){.most_bytes = most_bytes};
    bool ok = sort_into_groups(groups, terms) && bound_blocks(groups);
    free(terms.items);
    return ok || lid_fail_memory(error);
}

void term_groups_free(TermGroups *groups)
{
    for (size_t i = 0; i < groups->groups.count; i++) {
        pile_free(&groups->groups.items[i].sum);
    }
    free(groups->groups.items);
    free(groups->blocks.items);
    free(groups->terms);
    *groups = (TermGroups){0};
}

/* Some of a group's terms, for one thread to add up. */
typedef struct Share {
    TermGroup *group;
    size_t number; /* in its group */
    size_t first_term, term_count;
    TablePile sum;
    bool is_done;
    bool is_too_large; /* so its sum is not whole */
} Share;

typedef struct Adding {
    TermGroups *groups;
    TermReader reader;
    LIST_OF(Share) shares;

    pthread_mutex_t lock; /* for the groups, and all below */
    pthread_cond_t has_collected;
    size_t collected_count;
    size_t waiting_bytes; /* in shares that are done, and wait for an earlier one */
    TablePile group_sum;  /* of the group that is being collected */
    size_t failed_index;  /* the first share that has failed, or SIZE_MAX */
} Adding;

static size_t divided_up(size_t count, size_t parts)
{
    return (count + parts - 1) / parts;
}

static bool add_shares(Adding *adding, TermGroup *group)
{
    size_t size =
        MAX(divided_up(group->term_count, MOST_SHARES_OF_GROUP), (size_t)LEAST_TERMS_OF_SHARE);
    bool ok = true;
    for (size_t first = 0; ok && first < group->term_count; first += size) {
        Share share = {group, first / size, first, MIN(size, group->term_count - first)};
        ok = LIST_PUSH(adding->shares, share);
    }
    return ok;
}

/* Merges each MERGED_AT_ONCE terms, then each MERGED_AT_ONCE of those sums, and so on, as a counter
 * carries its digits. After the last term, all that is left is carried. */
static bool add_terms(const Adding *adding, Share *share, int worker, lid_error *error)
{
    size_t first_unmerged[MERGE_LEVELS] = {0};
    bool ok = true;
    for (size_t done = 1; ok && !share->is_too_large && done <= share->term_count; done++) {
        const Term *term = &share->group->terms[share->first_term + done - 1];
        Distribution table = {0};
        ok = adding->reader.read(adding->reader.context, term->source, worker, &table, error) &&
             pile_add(&share->sum, &table, term->weight, error);
        distribution_free(&table);
        size_t level = 0;
        for (size_t span = MERGED_AT_ONCE;
             ok && level < MERGE_LEVELS && (done % span == 0 || done == share->term_count);
             span *= MERGED_AT_ONCE) {
            ok = pile_merge(&share->sum, first_unmerged[level++], error);
        }
        while (level > 0) {
            first_unmerged[--level] = share->sum.count;
        }
        share->is_too_large = pile_bytes(&share->sum) > adding->groups->most_bytes;
    }
    return ok;
}

/* Moves a share's sum into that of its group. */
static bool collect(Adding *adding, Share *share, lid_error *error)
{
    TermGroups *groups = adding->groups;
    bool is_last = share->first_term + share->term_count == share->group->term_count;
    bool ok = true;
    if (share->number == 0) {
        adding->group_sum = share->sum;
        share->sum = (TablePile){0};
    }
    for (size_t i = 0; ok && i < share->sum.count; i++) {
        ok = pile_add(&adding->group_sum, &share->sum.items[i], 1, error);
    }
    pile_free(&share->sum);
    if (ok && (is_last || (share->number + 1) % MERGED_AT_ONCE == 0)) {
        ok = pile_merge(&adding->group_sum, 0, error);
    }
    size_t bytes = groups->kept_bytes + pile_bytes(&adding->group_sum);
    groups->is_full = share->is_too_large || bytes > groups->most_bytes;
    if (ok && is_last && !groups->is_full) {
        share->group->sum = adding->group_sum;
        adding->group_sum = (TablePile){0};
        groups->kept_bytes = bytes;
    }
    return ok;
}

/* The shares before a failed one go on, so that the same error is told with any threads. */
static bool is_needed(const Adding *adding, size_t index)
{
    return index < MIN(adding->failed_index, adding->shares.count) && !adding->groups->is_full;
}

/* While one thread is held up, the others must not fill the memory. False if the share is
 * no longer needed. */
static bool wait_for_room(Adding *adding, size_t index)
{
    pthread_mutex_lock(&adding->lock);
    while (is_needed(adding, index) && index > adding->collected_count &&
           adding->waiting_bytes > adding->groups->most_bytes) {
        pthread_cond_wait(&adding->has_collected, &adding->lock);
    }
    bool goes_on = is_needed(adding, index);
    pthread_mutex_unlock(&adding->lock);
    return goes_on;
}

/* Collects this share if it is next in turn, and those that have waited for it. */
static bool hand_in(Adding *adding, Share *share, lid_error *error)
{
    share->is_done = true;
    adding->waiting_bytes += pile_bytes(&share->sum);
    bool ok = true;
    while (ok && is_needed(adding, adding->collected_count) &&
           adding->shares.items[adding->collected_count].is_done) {
        Share *next = &adding->shares.items[adding->collected_count];
        adding->waiting_bytes -= pile_bytes(&next->sum);
        ok = collect(adding, next, error);

        adding->collected_count += ok;
    }
    return ok;
}

static bool add_up_share(void *context, size_t index, int worker, lid_error *error)
{
    Adding *adding = context;
    Share *share = &adding->shares.items[index];
    if (!wait_for_room(adding, index)) {
        return true;
    }
    bool ok = add_terms(adding, share, worker, error);
    pthread_mutex_lock(&adding->lock);
    ok = ok && hand_in(adding, share, error);
    if (!ok) {
        adding->failed_index = MIN(adding->failed_index, index);
    }
    pthread_cond_broadcast(&adding->has_collected);
    pthread_mutex_unlock(&adding->lock);
    return ok;
}

bool term_groups_add_up(TermGroups *groups, GroupList wanted, TermReader reader, int thread_count,
                        lid_error *error)
{
    Adding adding = {groups, reader, .lock = PTHREAD_MUTEX_INITIALIZER,
                     .has_collected = PTHREAD_COND_INITIALIZER, .failed_index = SIZE_MAX};
    bool ok = true;
    for (size_t i = 0; ok && !groups->is_full && i < wanted.count; i++) {
        TermGroup *group = wanted.items[i];
        ok = group->sum.count > 0 || add_shares(&adding, group) || lid_fail_memory(error);
    }
    ok = ok && parallel_for((Workers){thread_count}, "", adding.shares.count, add_up_share, &adding,
                            error);
    for (size_t i = 0; i < adding.shares.count; i++) {
        pile_free(&adding.shares.items[i].sum);
    }
    pile_free(&adding.group_sum);
    free(adding.shares.items);
    pthread_cond_destroy(&adding.has_collected);
    pthread_mutex_destroy(&adding.lock);
    return ok;
}
