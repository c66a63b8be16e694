#include "tools/lab/assess/beam_diff.h"

#include "base/maths.h"

#include <float.h>

/* The least angle between two listed differences, so that they are not all in one spot. */
#define APART_DEG 2.0

typedef struct BeamPair {
    const Distribution *beams[2];
} BeamPair;

/* Nodes are numbered through the first beam and then the second. */
static Difference difference_at(const BeamPair *pair, size_t node)
{
    size_t first_size = distribution_size(pair->beams[0]);
    const Distribution *owner = pair->beams[node >= first_size];
    size_t i = node >= first_size ? node - first_size : node;
    Angles at = distribution_seen_angles(owner, distribution_node_angles(owner, i));
    /* Use the node's stored value: a look-up is unreliable at a pole, or on the edge of a rotated
     * table. */
    return (Difference){
        at, owner == pair->beams[0] ? owner->cd[i] : distribution_cd(pair->beams[0], at),
        owner == pair->beams[1] ? owner->cd[i] : distribution_cd(pair->beams[1], at)};
}

static double size_cd(Difference difference)
{
    return fabs(difference.second_cd - difference.first_cd);
}

static bool is_apart(const BeamDiff *comparison, Angles at)
{
    for (size_t i = 0; i < comparison->largest_count; i++) {
        if (angle_between_deg(comparison->largest[i].at, at) < APART_DEG) {
            return false;
        }
    }
    return true;
}

static void find_differences(const BeamPair *pair, lid_tolerance tolerance, BeamDiff *comparison)
{
    size_t nodes = distribution_size(pair->beams[0]) + distribution_size(pair->beams[1]);
    for (size_t round = 0; round < MOST_DIFFERENCES && comparison->largest_count == round;
         round++) {
        Difference largest = {0};
        for (size_t node = 0; node < nodes; node++) {
            Difference here = difference_at(pair, node);
            double allowed_cd = tolerance_at_cd(tolerance, here.first_cd) + FLT_MIN;
            if (size_cd(here) > comparison->worst_share * allowed_cd) {
                comparison->worst_share = size_cd(here) / allowed_cd;
                comparison->worst = here;
            }
            largest =
                size_cd(here) > size_cd(largest) && is_apart(comparison, here.at) ? here : largest;
        }
        if (size_cd(largest) > 0) {
            comparison->largest[comparison->largest_count++] = largest;
        }
    }
}

/* The correlation of the two beams around the first one's peak. Scaling a beam does not change
 * it. */
static double correlation(const BeamPair *pair, Angles middle, Angles shift)
{
    enum {
        /* Samples over ±21° by ±5.3°. The origin of these figures is not recorded; they cover a
         * beam's bright core. */
        COLUMNS = 121,
        ROWS = 101
    };
    double product = 0;
    double first_power = 0;
    double second_power = 0;
    for (int i = 0; i < COLUMNS * ROWS; i++) {
        int row = i / COLUMNS;
        double across = 2.0 * (i % COLUMNS) / (COLUMNS - 1) - 1;
        double up = 2.0 * row / (ROWS - 1) - 1;
        Angles at = {middle.h_deg + 21 * across, middle.v_deg + 5.3 * up};
        Angles there = {at.h_deg + shift.h_deg, at.v_deg + shift.v_deg};
        if (distribution_covers(pair->beams[0], at) && distribution_covers(pair->beams[1], there)) {
            double first_cd = distribution_cd(pair->beams[0], at);
            double second_cd = distribution_cd(pair->beams[1], there);
            product += first_cd * second_cd;
            first_power += first_cd * first_cd;
            second_power += second_cd * second_cd;
        }
    }
    return product / sqrt(first_power * second_power + DBL_MIN);
}

/* Hill climbing with shrinking steps. It starts from no shift or from the offset between the peaks,
 * whichever fits better. */
static Angles find_shift(const BeamPair *pair, const Peak *peaks)
{
    static const Angles ways[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    Angles middle = peaks[0].at;
    Angles of_peaks = {peaks[1].at.h_deg - middle.h_deg, peaks[1].at.v_deg - middle.v_deg};
    Angles best = {0, 0};
    best = correlation(pair, middle, of_peaks) > correlation(pair, middle, best) + 1e-9 ? of_peaks
                                                                                        : best;
    double best_likeness = correlation(pair, middle, best);
    double step_deg = 0.512;
    for (int round = 0; round < 200 && step_deg > 0.0015; round++) {
        Angles start = best;
        for (size_t i = 0; i < COUNT_OF(ways); i++) {
            Angles trial = {start.h_deg + step_deg * ways[i].h_deg,
                            start.v_deg + step_deg * ways[i].v_deg};
            double trial_likeness = correlation(pair, middle, trial);
            if (trial_likeness > best_likeness + 1e-12) {
                best = trial;
                best_likeness = trial_likeness;
            }
        }
        step_deg /= best.h_deg == start.h_deg && best.v_deg == start.v_deg ? 2 : 1;
    }
    return best;
}

BeamDiff compare_beams(const Distribution *first, const Distribution *second,
                       lid_tolerance tolerance)
{
    BeamPair pair = {{first, second}};
    BeamDiff comparison = {
        .flux_lm = {distribution_flux_lm(first), distribution_flux_lm(second)},
        .peak = {distribution_peak(first), distribution_peak(second)},
    };
    comparison.shift = find_shift(&pair, comparison.peak);
    find_differences(&pair, tolerance, &comparison);
    return comparison;
}
