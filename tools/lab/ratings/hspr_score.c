/* The criteria, and how their values become points, scores and a total. */
#include "tools/lab/ratings/hspr.h"

static const double low_beam_cells[HSPR_GLARE_ROWS][HSPR_GLARE_COLUMNS] = {
    {0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2}, {0.2, 0.2, 0.5, 0.5, 0.5, 0.5, 0.5, 0.2},
    {0.2, 0.2, 0.5, 1.0, 1.0, 1.0, 0.5, 0.2}, {0.2, 0.2, 0.5, 1.0, 1.0, 1.0, 0.5, 0.2},
    {0.2, 0.2, 0.5, 0.5, 0.5, 0.5, 0.5, 0.2},
};

#define EVEN_ROW(weight) {weight, weight, weight, weight, weight, weight, weight, weight}
static const double adaptive_cells[HSPR_GLARE_ROWS][HSPR_GLARE_COLUMNS] = {
    EVEN_ROW(0.2), EVEN_ROW(0.5), EVEN_ROW(1), EVEN_ROW(1), EVEN_ROW(0.5)};

static const HsprCriterion low_beam[] = {
    {"A", "Zone A, our lane", HSPR_RANGE, 71.6, 95.1, 1.5, {0, 1.5, 3}, 3},
    {"B", "Zone B, 5° to the right", HSPR_RANGE, 71.5, 138.4, 1, {0, 1.5, 3}, 3, .turn_deg = 5},
    {"C", "Zone C, the left verge", HSPR_RANGE, 32.7, 48.4, 1, {-3, -4.5, -6}, 3, 0.25},
    {"D_left", "Zone D, left", HSPR_WIDTH, 4.8, 12.5, 0.75, {30, 40, 50}, 3, .side = -1},
    {"D_right", "Zone D, right", HSPR_WIDTH, 7.6, 16.3, 0.75, {30, 40, 50}, 3, .side = 1},
    {"E_left", "Zone E, left", HSPR_WIDTH, 5.9, 9.6, 0.5, {10, 20}, 2, 0.25, .side = -1},
    {"E_right", "Zone E, right", HSPR_WIDTH, 6.6, 10.5, 0.5, {10, 20}, 2, 0.25, .side = 1},
    {"flux", "Flux", HSPR_FLUX, 747.6, 1785.1, 1, .flux_window = {-45, 45, -15, 5}},
    {"glare", "Glare", HSPR_GLARE, 0.73, 0.27, 1, .panes = {{-7.9, 1.3, 1, low_beam_cells}}},
};

static const HsprCriterion high_beam[] = {
    {"A", "Point A, ahead", HSPR_RAY, 133.3, 235.0, 2, {0}, 1},
    {"B", "Point B, left", HSPR_RAY, 29.1, 61.0, 0.8, {-20}, 1},
    {"C", "Point C, above", HSPR_RAY, 31.5, 63.3, 0.4, {0}, 1, 9},
    {"D", "Point D, right", HSPR_RAY, 41.9, 81.4, 0.8, {20}, 1},
    {"E", "Point E, below", HSPR_RAY, 134.2, 207.7, 1, {0}, 1, -2},
    {"width_left", "Width, left", HSPR_WIDTH, 5.5, 10.5, 1, {10, 20}, 2, 0.25, .side = -1},
    {"width_right", "Width, right", HSPR_WIDTH, 5.9, 10.9, 1, {10, 20}, 2, 0.25, .side = 1},
    {"flux", "Flux", HSPR_FLUX, 1114.1, 3126.1, 1, .flux_window = {-45, 45, -5, 10}},
};

const HsprScheme hspr_low_beam = {low_beam, COUNT_OF(low_beam), 11.15, 17.61};
const HsprScheme hspr_high_beam = {high_beam, COUNT_OF(high_beam), 11.31, 19.23};

/* Each takes the values for one and for two points. */
#define ZONE_A(one, two) {"A", "Zone A', our lane", HSPR_RANGE, one, two, 1.5, {1.5, 3}, 2, 1.5}
#define ZONE_B(one, two)                                                                           \
    {"B", "Zone B, 5° to the right", HSPR_RANGE, one, two, 1, {0, 1.5, 3}, 3, 1.5, 5}
#define ZONE_C(one, two)                                                                           \
    {"C", "Zone C', the left verge", HSPR_RANGE, one, two, 1, {-4.5, -6}, 2, 1.5}
#define FLUX(one, two) {"flux", "Flux", HSPR_FLUX, one, two, 0.5, .flux_window = {-45, 45, -5, 10}}

static const HsprCriterion oncoming_50[] = {
    ZONE_A(113.0, 228.2),
    ZONE_B(119.9, 182.0),
    ZONE_C(27.3, 86.3),
    FLUX(1889.3, 2829.9),
    {"glare", "Glare", HSPR_GLARE, 0.28, 0.11, 0.5, .panes = {{-4.2, -1.75, 1, adaptive_cells}}},
};
static const HsprCriterion oncoming_100[] = {ZONE_A(92.8, 209.9), ZONE_B(127.1, 182.9),
                                             ZONE_C(65.0, 86.9), FLUX(1949.7, 2962.7)};
static const HsprCriterion oncoming_200[] = {ZONE_A(81.3, 176.0), ZONE_B(130.6, 183.2),
                                             ZONE_C(89.4, 131.1), FLUX(1993.6, 3038.5)};
static const HsprCriterion preceding_50[] = {
    ZONE_A(39.8, 57.0),
    ZONE_B(124.1, 181.4),
    ZONE_C(74.6, 117.5),
    FLUX(1843.7, 2748.6),
    {"glare", "Glare", HSPR_GLARE, 0.35, 0.16, 0.5,
     .panes = {{-1.48, 0.87, 1, adaptive_cells}, {0.87, 1.48, 0.74, adaptive_cells}}},
};
static const HsprCriterion preceding_100[] = {ZONE_A(52.9, 82.7), ZONE_B(134.8, 184.0),
                                              ZONE_C(94.7, 150.0), FLUX(1943.9, 2898.7)};
static const HsprCriterion preceding_200[] = {ZONE_A(66.2, 113.2), ZONE_B(132.9, 183.3),
                                              ZONE_C(110.9, 177.4), FLUX(2025.2, 2979.9)};

#define ADAPTIVE(criteria) {criteria, COUNT_OF(criteria), 9.35, 20.81}

const double hspr_distances_m[HSPR_DISTANCES] = {50, 100, 200};
const HsprScheme hspr_adaptive_beam[HSPR_SITUATIONS] = {
    ADAPTIVE(oncoming_50),  ADAPTIVE(oncoming_100),  ADAPTIVE(oncoming_200),
    ADAPTIVE(preceding_50), ADAPTIVE(preceding_100), ADAPTIVE(preceding_200),
};

double hspr_points(const HsprCriterion *criterion, double value)
{
    return 1 + (value - criterion->one_point) / (criterion->two_points - criterion->one_point);
}

double hspr_weighted_sum(const HsprResult *result)
{
    double sum = 0;
    for (size_t i = 0; i < result->scheme->count; i++) {
        const HsprCriterion *criterion = &result->scheme->criteria[i];
        sum += criterion->weight * hspr_points(criterion, result->values[i].value);
    }
    return sum;
}

static double to_hundredths(double score)
{
    return round(100 * score) / 100;
}

static double score_of_sum(const HsprScheme *scheme, double sum)
{
    return to_hundredths(1 + 4 * (sum - scheme->sum_for_one) /
                                 (scheme->sum_for_five - scheme->sum_for_one));
}

double hspr_score(const HsprResult *result)
{
    return score_of_sum(result->scheme, hspr_weighted_sum(result));
}

static double weighted_glare_points(const HsprResult *nearest)
{
    size_t last = nearest->scheme->count - 1;
    const HsprCriterion *glare = &nearest->scheme->criteria[last];
    return glare->weight * hspr_points(glare, nearest->values[last].value);
}

/* Both cars at one distance make a score, and the three scores are averaged. */
double hspr_adaptive_score(const HsprResult results[HSPR_SITUATIONS])
{
    const HsprResult *oncoming = results;
    const HsprResult *preceding = results + HSPR_DISTANCES;
    double glare_points = weighted_glare_points(oncoming) + weighted_glare_points(preceding);
    double scores = 0;
    for (size_t i = 0; i < HSPR_DISTANCES; i++) {
        double sum = hspr_weighted_sum(&oncoming[i]) + hspr_weighted_sum(&preceding[i]) +
                     (i > 0 ? glare_points : 0);
        scores += score_of_sum(oncoming[i].scheme, sum);
    }
    return to_hundredths(scores / HSPR_DISTANCES);
}

/* Each score stands for a distance at which the driver sees an obstacle. These are averaged by the
 * share of the time that each beam is on. */
double hspr_total(HsprSwitching switching, double low, double high, double adaptive)
{
    static const struct {
        double low, high, adaptive;
    } shares[] = {[HSPR_MANUAL] = {0.95, 0.05, 0},
                  [HSPR_AUTOMATIC] = {0.8, 0.2, 0},
                  [HSPR_ADAPTIVE] = {0.3, 0.2, 0.5}};
    double mean_m = shares[switching].low * (5.8 * low + 64.17) +
                    shares[switching].high * (11.71 * high + 141.27) +
                    shares[switching].adaptive * (10.87 * adaptive + 94.13);
    return 0.626 * mean_m - 36.42;
}

const char *hspr_rank(double total)
{
    static const char *const ranks[] = {"Standard",  "Good",    "Advanced",
                                        "Excellent", "Premium", "Premium+"};
    return ranks[(int)CLAMP(round(total) / 10, 0, 5)];
}
