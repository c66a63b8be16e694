/* A trial is an ordinary check. What makes it quick is its table: a tile is added up only when the
 * check is about to read it, and the tests of a low beam read about a twentieth of them. */
#include "tools/lab/studies/vary/trials.h"

#include "base/maths.h"
#include "photometry/bounds.h"

#include <stdlib.h>
#include <string.h>

enum {
    TRIALS_AT_ONCE = 512
};

/* One thread's lamp. */
typedef struct VariedLamp {
    const SourceTiles *tiles;
    Distribution table;
    Deviation deviation;
    size_t first_changed, end_of_changed; /* no source outside these has changed */
    bool *is_filled;                      /* for each tile */
    CheckResult result;
} VariedLamp;

static void varied_lamp_destroy(VariedLamp *lamp)
{
    if (lamp) {
        distribution_free(&lamp->table);
        free(lamp->deviation.flux_changes);
        free(lamp->is_filled);
        free(lamp);
    }
}

static VariedLamp *varied_lamp_create(const SourceTiles *tiles, lid_error *error)
{
    VariedLamp *lamp = calloc(1, sizeof *lamp);
    if (lamp) {
        lamp->tiles = tiles;
        lamp->deviation.flux_changes = calloc(tiles->sources.count + 1, sizeof(float));
        lamp->is_filled = calloc(tiles->columns * tiles->rows, sizeof(bool));
    }
    bool ok = (lamp && lamp->deviation.flux_changes && lamp->is_filled) || lid_fail_memory(error);
    if (ok && distribution_copy(&lamp->table, tiles->table, error)) {
        return lamp;
    }
    varied_lamp_destroy(lamp);
    return NULL;
}

/* By how much the faint sources change together, as a share of their light. */
static float faint_change(const FaintLight *faint, const VariedLamp *lamp)
{
    enum {
        LANES = 16 /* separate sums, which the compiler can keep in vectors */
    };
    size_t next = MAX(faint->first_lit, lamp->first_changed);
    size_t end = MIN(faint->first_lit + faint->amounts.count, lamp->end_of_changed);
    const float *changes = lamp->deviation.flux_changes;
    float sums[LANES] = {};
    for (; next + LANES <= end; next += LANES) {
        const float *amounts = faint->amounts.items + (next - faint->first_lit);
        for (size_t k = 0; k < LANES; k++) {
            sums[k] += changes[next + k] * amounts[k];
        }
    }
    double sum = 0;
    for (; next < end; next++) {
        sum += changes[next] * faint->amounts.items[next - faint->first_lit];
    }
    for (size_t k = 0; k < LANES; k++) {
        sum += sums[k];
    }
    return sum == 0 ? 0 : (float)(sum / faint->whole_amount);
}

static void add_multiple(float sum_cd[static restrict TILE_NODES],
                         const float cd[static restrict TILE_NODES], float factor)
{
    for (size_t k = 0; factor != 0 && k < TILE_NODES; k++) {
        sum_cd[k] += factor * cd[k];
    }
}

static size_t first_changed_share(const Tile *tile, const VariedLamp *lamp)
{
    size_t low = 0;
    size_t high = tile->shares.count;
    while (lamp->first_changed > 0 && low < high) {
        size_t middle = low + (high - low) / 2;
        if (tile->shares.items[middle].lit < lamp->first_changed) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void add_changes(float change_cd[static TILE_NODES], const Tile *tile,
                        const VariedLamp *lamp)
{
    for (size_t i = first_changed_share(tile, lamp);
         i < tile->shares.count && tile->shares.items[i].lit < lamp->end_of_changed; i++) {
        const SourceShare *share = &tile->shares.items[i];
        add_multiple(change_cd, share->cd, lamp->deviation.flux_changes[share->lit]);
    }
    if (!lamp->deviation.keeps_faint_light) {
        add_multiple(change_cd, tile->faint.cd, faint_change(&tile->faint, lamp));
    }
}

/* The nodes of a tile, which is smaller at the table's edge. */
static NodeRange nodes_of_tile(const Distribution *table, size_t column, size_t row)
{
    return (NodeRange){column * TILE_SIDE, MIN((column + 1) * TILE_SIDE, table->h.count) - 1,
                       row * TILE_SIDE, MIN((row + 1) * TILE_SIDE, table->v.count) - 1};
}

static void fill_tile(VariedLamp *lamp, size_t column, size_t row)
{
    const SourceTiles *tiles = lamp->tiles;
    size_t number = row * tiles->columns + column;
    if (lamp->is_filled[number]) {
        return;
    }
    lamp->is_filled[number] = true;
    float change_cd[TILE_NODES] = {};
    add_changes(change_cd, &tiles->tiles[number], lamp);
    NodeRange nodes = nodes_of_tile(&lamp->table, column, row);
    for (size_t y = nodes.first_y; y <= nodes.last_y; y++) {
        size_t start = y * lamp->table.h.count + nodes.first_x;
        const float *changes = change_cd + (y - nodes.first_y) * TILE_SIDE;
        for (size_t x = 0; x <= nodes.last_x - nodes.first_x; x++) {
            /* Rounding can leave a little less than nothing where a source is off. */
            float cd = tiles->table->cd[start + x] + changes[x];
            lamp->table.cd[start + x] = MAX(cd, 0.0f);
        }
    }
}

static void fill_window(void *context, Window window)
{
    VariedLamp *lamp = context;
    NodeRange nodes;
    if (!distribution_nodes_around(&lamp->table, window, &nodes)) {
        return;
    }
    for (size_t row = nodes.first_y / TILE_SIDE; row <= nodes.last_y / TILE_SIDE; row++) {
        for (size_t column = nodes.first_x / TILE_SIDE; column <= nodes.last_x / TILE_SIDE;
             column++) {
            fill_tile(lamp, column, row);
        }
    }
}

/* Moves `brightest` to a node of the tile, if one is brighter. */
static void search_tile(VariedLamp *lamp, size_t number, size_t *brightest)
{
    const Distribution *table = &lamp->table;
    size_t column = number % lamp->tiles->columns;
    size_t row = number / lamp->tiles->columns;
    fill_tile(lamp, column, row);
    NodeRange nodes = nodes_of_tile(table, column, row);
    for (size_t y = nodes.first_y; y <= nodes.last_y; y++) {
        for (size_t x = nodes.first_x; x <= nodes.last_x; x++) {
            size_t node = y * table->h.count + x;
            if (*brightest == SIZE_MAX || table->cd[node] > table->cd[*brightest]) {
                *brightest = node;
            }
        }
    }
}

/* No tile has grown by more than the source that grew most, which rules out all the dim ones. */
static Peak find_peak(void *context)
{
    VariedLamp *lamp = context;
    const SourceTiles *tiles = lamp->tiles;
    float most_change = 0;
    for (size_t i = 0; i < tiles->sources.count; i++) {
        most_change = MAX(most_change, lamp->deviation.flux_changes[i]);
    }
    size_t node = SIZE_MAX;
    search_tile(lamp, tiles->brightest, &node);
    for (size_t i = 0; i < tiles->columns * tiles->rows; i++) {
        if (tiles->tiles[i].peak_cd * (1 + most_change) > lamp->table.cd[node]) {
            search_tile(lamp, i, &node);
        }
    }
    Angles own = distribution_node_angles(&lamp->table, node);
    return (Peak){lamp->table.cd[node], distribution_seen_angles(&lamp->table, own)};
}

typedef struct Round {
    const TrialBench *bench;
    TrialSeries series;
    VariedLamp *lamps[MAX_WORKERS];
    size_t first;
    Trial trials[TRIALS_AT_ONCE];
} Round;

static void find_changed_sources(VariedLamp *lamp)
{
    const float *changes = lamp->deviation.flux_changes;
    lamp->first_changed = 0;
    lamp->end_of_changed = lamp->tiles->sources.count;
    while (lamp->end_of_changed > 0 && changes[lamp->end_of_changed - 1] == 0) {
        lamp->end_of_changed--;
    }
    while (lamp->first_changed < lamp->end_of_changed && changes[lamp->first_changed] == 0) {
        lamp->first_changed++;
    }
}

static bool run_trial(void *context, size_t index, int worker, lid_error *error)
{
    Round *round = context;
    const TrialBench *bench = round->bench;
    const SourceTiles *tiles = bench->tiles;
    if (!round->lamps[worker] && !(round->lamps[worker] = varied_lamp_create(tiles, error))) {
        return false;
    }
    VariedLamp *lamp = round->lamps[worker];
    memset(lamp->is_filled, 0, tiles->columns * tiles->rows * sizeof *lamp->is_filled);
    memset(lamp->deviation.flux_changes, 0, tiles->sources.count * sizeof(float));
    lamp->deviation = (Deviation){lamp->deviation.flux_changes};
    round->series.deviate(round->series.context, round->first + index, &lamp->deviation);
    find_changed_sources(lamp);
    CheckJob job = {&lamp->table, bench->rules, bench->auto_aim, .misaim = lamp->deviation.misaim,
                    .lazy = &(LazyTable){fill_window, find_peak, lamp}};
    if (!check_run(&job, &lamp->result, error)) {
        return false;
    }
    Trial *trial = &round->trials[index];
    trial->verdict = lamp->result.verdict;
    for (size_t i = 0; i < bench->rules->test_count; i++) {
        const TestResult *test = &lamp->result.tests[i];
        trial->tests[i] = (TrialTest){test->verdict, test->allowed.value, test->allowed.margin};
    }
    return true;
}

bool trials_run(const TrialBench *bench, TrialSeries series, lid_error *error)
{
    Round *round = calloc(1, sizeof *round);
    if (!round) {
        return lid_fail_memory(error);
    }
    round->bench = bench;
    round->series = series;
    Workers workers = bench->workers;
    bool ok = true;
    while (ok && round->first < series.count) {
        size_t count = MIN(series.count - round->first, (size_t)TRIALS_AT_ONCE);
        ok = parallel_for((Workers){workers.count}, "", count, run_trial, round, error);
        for (size_t i = 0; ok && i < count; i++) {
            series.take(series.context, round->first + i, &round->trials[i]);
        }
        round->first += count;
        if (ok && workers.progress) {
            workers.progress(workers.context, series.stage, round->first, series.count);
        }
    }
    for (size_t i = 0; i < MAX_WORKERS; i++) {
        varied_lamp_destroy(round->lamps[i]);
    }
    free(round);
    return ok;
}
