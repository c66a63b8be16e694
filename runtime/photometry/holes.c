#include "photometry/holes.h"

#include "base/maths.h"

typedef struct Guess {
    float cd;
    float span_deg; /* of the gap that it bridges; 0 while there is no guess */
} Guess;

/* A row or a column. */
typedef struct Line {
    Axis axis;
    const float *cd;
    Guess *guesses;
    size_t stride;
} Line;

/* Nodes `first` to `end` - 1 are holes, and at least one neighbour is a reading. */
static void guess_gap(Line line, size_t first, size_t end)
{
    /* Larger than any gap, so interpolation always beats extrapolation. */
    const double edge_penalty_deg = 720;
    size_t before = first > 0 ? first - 1 : end;
    size_t after = end < line.axis.count ? end : before;
    double gap_deg = line.axis.deg[after] - line.axis.deg[before];
    for (size_t i = first; i < end; i++) {
        double offset_deg = line.axis.deg[i] - line.axis.deg[before];
        double share = before == after ? 0 : offset_deg / gap_deg;
        Guess guess = {
            (float)mix(line.cd[before * line.stride], line.cd[after * line.stride], share),
            (float)(before == after ? edge_penalty_deg + fabs(offset_deg) : gap_deg),
        };
        Guess *best = &line.guesses[i * line.stride];
        if (best->span_deg == 0 || guess.span_deg < best->span_deg) {
            *best = guess;
        }
    }
}

static void guess_along(Line line)
{
    for (size_t first = 0; first < line.axis.count; first++) {
        size_t end = first;
        while (end < line.axis.count && isnan(line.cd[end * line.stride])) {
            end++;
        }
        if (end > first && end - first < line.axis.count) {
            guess_gap(line, first, end);
        }
        first = end;
    }
}

bool distribution_fill_holes(Distribution *table, lid_error *error)
{
    size_t width = table->h.count;
    Guess *guesses = calloc(distribution_size(table), sizeof *guesses);
    if (!guesses) {
        return lid_fail_memory(error);
    }
    /* The second round reaches holes whose whole row and column were missing. */
    for (int round = 0; round < 2; round++) {
        for (size_t y = 0; y < table->v.count; y++) {
            guess_along((Line){table->h, table->cd + y * width, guesses + y * width, 1});
        }
        for (size_t x = 0; x < width; x++) {
            guess_along((Line){table->v, table->cd + x, guesses + x, width});
        }
        for (size_t i = 0; i < distribution_size(table); i++) {
            table->cd[i] = guesses[i].span_deg > 0 ? guesses[i].cd : table->cd[i];
        }
    }
    free(guesses);
    return true;
}
