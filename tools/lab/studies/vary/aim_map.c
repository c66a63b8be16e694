#include "tools/lab/studies/vary/aim_map.h"

#include "base/maths.h"

Angles aim_map_aim(const AimMap *map, size_t column, size_t row)
{
    return (Angles){((double)column - (AIM_MAP_COLUMNS - 1) / 2.0) * map->step.h_deg,
                    ((double)row - (AIM_MAP_ROWS - 1) / 2.0) * map->step.v_deg};
}

static void aim_lamp(const void *context, size_t number, Deviation *deviation)
{
    deviation->misaim = aim_map_aim(context, number % AIM_MAP_COLUMNS, number / AIM_MAP_COLUMNS);
}

static void note_outcome(void *context, size_t number, const Trial *trial)
{
    AimMap *map = context;
    const TrialTest *tightest = trial_tightest_test(trial, map->rules);
    map->outcomes[number / AIM_MAP_COLUMNS][number % AIM_MAP_COLUMNS] =
        (AimOutcome){trial->verdict, tightest ? (size_t)(tightest - trial->tests) : 0};
}

/* A multiple of the least step, with which the map reaches four standard deviations each way. */
static double step_for_deg(double sd_deg, double least_step_deg, double count)
{
    return least_step_deg * fmax(1, ceil(8 * sd_deg / (count - 1) / least_step_deg));
}

bool aim_map_fill(AimMap *map, const Variation *variation, lid_error *error)
{
    Angles sd = variation->tolerances.aim_sd;
    map->rules = &variation->rules;
    map->sd = sd;
    map->step = (Angles){step_for_deg(sd.h_deg, 0.05, AIM_MAP_COLUMNS),
                         step_for_deg(sd.v_deg, 0.025, AIM_MAP_ROWS)};
    SourceTiles tiles;
    TrialBench bench = {&tiles, &variation->rules, .workers = variation->beam->lamp->workers};
    TrialSeries series = {"Aiming", (size_t)AIM_MAP_COLUMNS * AIM_MAP_ROWS, aim_lamp, note_outcome,
                          map};
    bool ok = source_tiles_create(&tiles, variation->beam, false, error) &&
              trials_run(&bench, series, error);
    source_tiles_free(&tiles);
    return ok;
}
