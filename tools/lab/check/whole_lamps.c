/* The sources of one lamp share its work, so each lights its own part of the beam. Whole lamps all
 * spread their light much as their sum does. */
#include "tools/lab/check/whole_lamps.h"

#include "base/maths.h"

#include <stdio.h>

/* A choice: a source is like the sum if this share of its light lies where the sum's does. */
#define LEAST_OVERLAP 0.6

/* The middle of a beam: H ±20° in steps of 1°, and V ±5° in steps of 0.5°. */
enum {
    COLUMNS = 41,
    ROWS = 21,
    DIRECTIONS = COLUMNS * ROWS
};

/* Each direction's share of the light in all of them. */
typedef struct Spread {
    double shares[DIRECTIONS];
} Spread;

static bool measure_spread(LabBeam *beam, Spread *spread, lid_error *error)
{
    double h_deg[DIRECTIONS];
    double v_deg[DIRECTIONS];
    for (int i = 0; i < DIRECTIONS; i++) {
        int row = i / COLUMNS;
        h_deg[i] = i % COLUMNS - (COLUMNS - 1) / 2.0;
        v_deg[i] = 0.5 * (row - (ROWS - 1) / 2.0);
    }
    if (!beam_probe(beam, (Directions){h_deg, v_deg, DIRECTIONS}, spread->shares, error)) {
        return false;
    }
    double sum_cd = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        sum_cd += spread->shares[i];
    }
    for (int i = 0; sum_cd > 0 && i < DIRECTIONS; i++) {
        spread->shares[i] /= sum_cd;
    }
    return true;
}

static double overlap(const Spread *a, const Spread *b)
{
    double sum = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        sum += fmin(a->shares[i], b->shares[i]);
    }
    return sum;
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
    Spread of_sum;
    Spread of_source;
    LabBeam *single = beam_copy(beam, error);
    bool ok = single && measure_spread(beam, &of_sum, error);
    size_t alike = 0;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        if (beam->weights[i] == 0) {
            continue;
        }
        beam_set_source(single, i);
        ok = measure_spread(single, &of_source, error);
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
