/* The problem: two checks for each of a pixel lamp's thousands of sources take minutes, though only
 * a few dozen sources matter to any one test.
 *
 * So the sources are dealt at random into pools, and all of a pool are changed at once. They lie
 * far apart, so a pool moves a test's margin about as far as its most harmful source does, or
 * further. After several deals, a source's suspicion is the least move of any pool that it was in.
 * Faint light is left out here, since a pool's veils would add up and hide its single sources.
 *
 * Each test's most suspicious sources are always listed. Any other is listed by a chance that grows
 * with its suspicion, and stands for one over that chance. That makes a sum over the list an
 * unbiased estimate of the sum over all sources (Horvitz and Thompson, 1952). */
#include "tools/lab/studies/vary/suspects.h"

#include "base/maths.h"
#include "base/random.h"

#include <stdlib.h>

/* These are choices, which together come to about a thousand pairs of trials. */
enum {
    DEALS = 3,
    POOLS_OF_DEAL = 96,
    SURE_OF_TEST = 16,  /* the most suspicious */
    DRAWN_OF_TEST = 32, /* by their suspicion, on average and at most */
    DRAWN_OF_ALL = 128  /* whatever their suspicion, on average */
};

/* Trial 0 is the nominal lamp. After it come two for each pool of each deal: down, then up. */
typedef struct Screening {
    size_t source_count, test_count;
    FluxChanges tried;
    Trial nominal;
    double moves[DEALS][POOLS_OF_DEAL][MAX_TESTS]; /* of the margins, the larger of the two */
} Screening;

/* A source has a random number for each deal, and one more for the draw. */
static uint64_t lot_of(size_t lit, size_t deal)
{
    return random_bits_of(lit * (DEALS + 1) + deal);
}

static size_t pool_of(size_t lit, size_t deal)
{
    return lot_of(lit, deal) % POOLS_OF_DEAL;
}

static void change_pool(const void *context, size_t number, Deviation *deviation)
{
    if (number == 0) {
        return;
    }
    const Screening *screening = context;
    size_t pool = (number - 1) / 2;
    float change = number % 2 == 1 ? screening->tried.down : screening->tried.up;
    deviation->keeps_faint_light = true;
    for (size_t lit = 0; lit < screening->source_count; lit++) {
        if (pool_of(lit, pool / POOLS_OF_DEAL) == pool % POOLS_OF_DEAL) {
            deviation->flux_changes[lit] = change;
        }
    }
}

static void note_moves(void *context, size_t number, const Trial *trial)
{
    Screening *screening = context;
    if (number == 0) {
        screening->nominal = *trial;
        return;
    }
    size_t pool = (number - 1) / 2;
    double *moves = screening->moves[pool / POOLS_OF_DEAL][pool % POOLS_OF_DEAL];
    for (size_t i = 0; i < screening->test_count; i++) {
        /* fmax passes over the NaN of a test with no reading. */
        double move = fabs(trial->tests[i].margin - screening->nominal.tests[i].margin);
        moves[i] = fmax(moves[i], move);
    }
}

typedef struct Suspicion {
    double move;
    size_t lit;
} Suspicion;

static int compare_largest_first(const void *a, const void *b)
{
    const Suspicion *first = a;
    const Suspicion *second = b;
    int order = compare_doubles(&second->move, &first->move);
    return order != 0 ? order : (first->lit > second->lit) - (first->lit < second->lit);
}

/* `ranks` is room for a suspicion of each source. */
static void raise_chances(double *chances, const Screening *screening, size_t test,
                          Suspicion *ranks)
{
    size_t count = 0;
    double sum_of_squares = 0;
    for (size_t lit = 0; lit < screening->source_count; lit++) {
        double move = INFINITY;
        for (size_t deal = 0; deal < DEALS; deal++) {
            move = fmin(move, screening->moves[deal][pool_of(lit, deal)][test]);
        }
        if (move > 0) {
            ranks[count++] = (Suspicion){move, lit};
            sum_of_squares += move * move;
        }
    }
    qsort(ranks, count, sizeof *ranks, compare_largest_first);
    for (size_t rank = 0; rank < count; rank++) {
        double share = ranks[rank].move * ranks[rank].move / sum_of_squares;
        double chance = rank < SURE_OF_TEST ? 1 : fmin(DRAWN_OF_TEST * share, 1);
        chances[ranks[rank].lit] = fmax(chances[ranks[rank].lit], chance);
    }
}

static bool draw_suspects(SuspectList *suspects, const Screening *screening)
{
    size_t count = screening->source_count;
    double *chances = calloc(count, sizeof *chances);
    Suspicion *ranks = calloc(count, sizeof *ranks);
    bool ok = chances && ranks;
    for (size_t test = 0; ok && test < screening->test_count; test++) {
        raise_chances(chances, screening, test, ranks);
    }
    for (size_t lit = 0; ok && lit < count; lit++) {
        double chance = fmax(chances[lit], DRAWN_OF_ALL / (double)count);
        bool is_drawn = (double)(lot_of(lit, DEALS) >> 32) * 0x1p-32 < chance;
        ok = !is_drawn || LIST_PUSH(*suspects, (Suspect){lit, 1 / chance});
    }
    free(ranks);
    free(chances);
    return ok;
}

static bool list_all(SuspectList *suspects, size_t source_count)
{
    bool ok = true;
    for (size_t lit = 0; ok && lit < source_count; lit++) {
        ok = LIST_PUSH(*suspects, (Suspect){lit, 1});
    }
    return ok;
}

bool suspects_find(SuspectList *suspects, const TrialBench *bench, FluxChanges tried,
                   lid_error *error)
{
    size_t source_count = bench->tiles->sources.count;
    if (source_count <= MOST_TRIED_IN_FULL) {
        return list_all(suspects, source_count) || lid_fail_memory(error);
    }
    Screening *screening = calloc(1, sizeof *screening);
    if (!screening) {
        return lid_fail_memory(error);
    }
    screening->source_count = source_count;
    screening->test_count = bench->rules->test_count;
    screening->tried = tried;
    TrialSeries series = {"Finding suspects", 1 + 2 * DEALS * POOLS_OF_DEAL, change_pool,
                          note_moves, screening};
    bool ok = trials_run(bench, series, error) &&
              (draw_suspects(suspects, screening) || lid_fail_memory(error));
    free(screening);
    return ok;
}
