/* The sources of one lamp share its work, so each lights its own part of the beam. Whole lamps all
 * spread their light much as their sum does. */
#include "tools/lab/check/whole_lamps.h"

#include "base/maths.h"

#include <stdio.h>

/* A choice: a source is like the sum if this share of its light lies where the sum's does. */
#define LEAST_OVERLAP 0.6

static void scale_to_shares(BeamSpread *spread)
{
    double sum = 0;
    for (int i = 0; i < SPREAD_DIRECTIONS; i++) {
        sum += spread->shares[i];
    }
    for (int i = 0; sum > 0 && i < SPREAD_DIRECTIONS; i++) {
        spread->shares[i] /= sum;
    }
}

bool beam_measure_spread(LabBeam *beam, BeamSpread *spread, lid_error *error)
{
    double h_deg[SPREAD_DIRECTIONS];
    double v_deg[SPREAD_DIRECTIONS];
    for (int i = 0; i < SPREAD_DIRECTIONS; i++) {
        int row = i / SPREAD_COLUMNS;
        h_deg[i] = i % SPREAD_COLUMNS - (SPREAD_COLUMNS - 1) / 2.0;
        v_deg[i] = 0.5 * (row - (SPREAD_ROWS - 1) / 2.0);
    }
    if (!beam_probe(beam, (Directions){h_deg, v_deg, SPREAD_DIRECTIONS}, spread->shares, error)) {
        return false;
    }
    scale_to_shares(spread);
    return true;
}

static double overlap(const BeamSpread *a, const BeamSpread *b)
{
    double sum = 0;
    for (int i = 0; i < SPREAD_DIRECTIONS; i++) {
        sum += fmin(a->shares[i], b->shares[i]);
    }
    return sum;
}

size_t count_alike_spreads(const BeamSpread *spreads, size_t count)
{
    BeamSpread mean = {0};
    for (size_t k = 0; k < count; k++) {
        for (int i = 0; i < SPREAD_DIRECTIONS; i++) {
            mean.shares[i] += spreads[k].shares[i];
        }
    }
    scale_to_shares(&mean);
    size_t alike = 0;
    for (size_t k = 0; k < count; k++) {
        alike += overlap(&spreads[k], &mean) >= LEAST_OVERLAP;
    }
    return alike;
}

bool doubt_of_whole_lamps(LabBeam *beam, Sentence *doubt, lid_error *error)
{
    const Lamp *lamp = beam->lamp;
    size_t count = 0;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        count += beam->weights[i] > 0;
    }
    if (!beam->is_default || lamp->modes.count > 0 || count < 2) {
        return true;
    }
    BeamSpread of_sum;
    BeamSpread of_source;
    LabBeam *single = beam_copy(beam, error);
    bool ok = single && beam_measure_spread(beam, &of_sum, error);
    size_t alike = 0;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        if (beam->weights[i] == 0) {
            continue;
        }
        beam_set_source(single, i);
        ok = beam_measure_spread(single, &of_source, error);
        alike += ok && overlap(&of_source, &of_sum) >= LEAST_OVERLAP;
    }
    beam_destroy(single);
    if (ok && 2 * alike > count) {
        snprintf(doubt->text, sizeof doubt->text,
                 "the %zu sources of %.100s are added up, but they look alike, as whole lamps do; "
                 "check each with --source, as in --source %.60s, or give --mode all if the sum "
                 "is meant",
                 count, lamp->name, lamp->sources.items[0].name);
    }
    return ok;
}
