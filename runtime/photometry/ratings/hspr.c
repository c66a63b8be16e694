#include "photometry/ratings/hspr.h"

#include "core/maths.h"

static const HsprCriterion low_beam[] = {
    {"A", "Zone A, our lane", HSPR_RANGE, 71.6, 95.1, 1.5, {0, 1.5, 3}, 3},
    {"B", "Zone B, 5° to the right", HSPR_RANGE, 71.5, 138.4, 1, {0, 1.5, 3}, 3, .turn_deg = 5},
    {"C", "Zone C, the left verge", HSPR_RANGE, 32.7, 48.4, 1, {-3, -4.5, -6}, 3, 0.25},
    {"D_left", "Zone D, left", HSPR_WIDTH, 4.8, 12.5, 0.75, {30, 40, 50}, 3, .side = -1},
    {"D_right", "Zone D, right", HSPR_WIDTH, 7.6, 16.3, 0.75, {30, 40, 50}, 3, .side = 1},
    {"E_left", "Zone E, left", HSPR_WIDTH, 5.9, 9.6, 0.5, {10, 20}, 2, 0.25, .side = -1},
    {"E_right", "Zone E, right", HSPR_WIDTH, 6.6, 10.5, 0.5, {10, 20}, 2, 0.25, .side = 1},
    {"flux", "Flux", HSPR_FLUX, 747.6, 1785.1, 1, .flux_window = {-45, 45, -15, 5}},
    {"glare", "Glare", HSPR_GLARE, 0.73, 0.27, 1},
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

#define GRID_DEG 0.05 /* the program reads the nearest node of such a grid */
#define EDGE_LX 3.0   /* the level of widths and rays */

typedef struct Reading {
    double lx;
    int covering_lamps; /* whose scans reach the place */
} Reading;

/* On an upright plane that faces the car: E = I cos e / r², where cos e = ahead / r. */
static Reading read_at(const LampPair *pair, RoadPlace place)
{
    Reading reading = {0};
    for (int side = -1; side <= 1; side += 2) {
        const Distribution *beam = side < 0 ? pair->left : pair->right;
        Direction offset_m = {place.right_m - side * pair->spacing_m / 2,
                              place.up_m - pair->height_m, place.ahead_m};
        Angles at = angles_of(GEOMETRY_A, offset_m);
        at = (Angles){GRID_DEG * round(at.h_deg / GRID_DEG), GRID_DEG * round(at.v_deg / GRID_DEG)};
        double r_m = sqrt(square(offset_m.right) + square(offset_m.up) + square(offset_m.forward));
        reading.lx += distribution_cd(beam, at) * place.ahead_m / (r_m * r_m * r_m);
        reading.covering_lamps += distribution_covers(beam, at);
    }
    return reading;
}

/* The places `origin` + d * `direction`, for d from `start_m` down to 0. */
typedef struct Search {
    RoadPlace origin, direction;
    double start_m, step_m;
} Search;

/* Steps inward to the first place above the level, and gives its d; or NaN if there is none. */
static double search_inward(const LampPair *pair, Search search, double level_lx, HsprValue *value)
{
    int covering_before = 2;
    bool was_ever_covered = false;
    for (long step = lround(search.start_m / search.step_m); step > 0; step--) {
        double d_m = (double)step * search.step_m;
        RoadPlace place = {search.origin.right_m + d_m * search.direction.right_m,
                           search.origin.ahead_m + d_m * search.direction.ahead_m,
                           search.origin.up_m + d_m * search.direction.up_m};
        Reading reading = read_at(pair, place);
        if (reading.lx > level_lx) {
            value->is_cut_short |= covering_before < 2 || reading.covering_lamps < 2;
            value->marks[value->mark_count++] = place;
            return d_m;
        }
        covering_before = reading.covering_lamps;
        was_ever_covered |= reading.covering_lamps > 0;
    }
    value->is_cut_short |= !was_ever_covered;
    return NAN;
}

static Search search_for(const HsprCriterion *criterion, size_t line, double lamp_height_m)
{
    double place_m = criterion->places_m[line];
    if (criterion->kind == HSPR_RANGE) {
        return (Search){
            {place_m, 0, criterion->up_m}, {tan(radians(criterion->turn_deg)), 1, 0}, 400, 0.5};
    }
    if (criterion->kind == HSPR_WIDTH) {
        return (Search){{0, place_m, criterion->up_m}, {criterion->side, 0, 0}, 20, 0.1};
    }
    double up_m = lamp_height_m + criterion->up_m;
    double length_m = sqrt(square(place_m) + square(100) + square(up_m));
    return (Search){{0, 0, 0}, {place_m / length_m, 100 / length_m, up_m / length_m}, 800, 0.5};
}

static void measure_distance(const LampPair *pair, const HsprCriterion *criterion, HsprValue *value)
{
    bool is_range = criterion->kind == HSPR_RANGE;
    size_t level_count = is_range ? REACH_LEVELS : 1;
    double sum_m = 0;
    for (size_t i = 0; i < criterion->place_count * level_count && !value->has_dropped_lines; i++) {
        double d_m = search_inward(pair, search_for(criterion, i / level_count, pair->height_m),
                                   is_range ? reach_levels_lx[i % level_count] : EDGE_LX, value);
        value->has_dropped_lines = isnan(d_m);
        sum_m += isnan(d_m) ? 0 : d_m;
    }
    value->value = value->mark_count > 0 ? sum_m / (double)value->mark_count : 0;
}

/* The trapezoid rule. The program leaves out the cos V of the solid angle, and so must we. */
static double flux_without_cosine_lm(const Distribution *beam, Window window)
{
    long columns = lround((window.right_deg - window.left_deg) / GRID_DEG);
    long rows = lround((window.top_deg - window.bottom_deg) / GRID_DEG);
    double sum_cd = 0;
    for (long y = 0; y <= rows; y++) {
        for (long x = 0; x <= columns; x++) {
            Angles at = {window.left_deg + GRID_DEG * (double)x,
                         window.bottom_deg + GRID_DEG * (double)y};
            double share = (x % columns ? 1 : 0.5) * (y % rows ? 1 : 0.5);
            sum_cd += share * distribution_cd(beam, at);
        }
    }
    return sum_cd * square(radians(GRID_DEG));
}

static bool covers_window(const Distribution *beam, Window window)
{
    return distribution_covers(beam, (Angles){window.left_deg, window.bottom_deg}) &&
           distribution_covers(beam, (Angles){window.left_deg, window.top_deg}) &&
           distribution_covers(beam, (Angles){window.right_deg, window.bottom_deg}) &&
           distribution_covers(beam, (Angles){window.right_deg, window.top_deg});
}

static void measure_flux(const LampPair *pair, Window window, HsprValue *value)
{
    double left_lm = flux_without_cosine_lm(pair->left, window);
    bool is_one_lamp = pair->right == pair->left;
    value->value = left_lm + (is_one_lamp ? left_lm : flux_without_cosine_lm(pair->right, window));
    value->is_cut_short = !covers_window(pair->left, window) || !covers_window(pair->right, window);
}

static void measure_glare(const LampPair *pair, HsprValue *value)
{
    enum {
        ROWS = 5,
        COLUMNS = 8,
        SAMPLES = 24 /* each way in a cell: about one for each node of the grid across it */
    };
    static const double weights[ROWS][COLUMNS] = {
        {0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2}, {0.2, 0.2, 0.5, 0.5, 0.5, 0.5, 0.5, 0.2},
        {0.2, 0.2, 0.5, 1.0, 1.0, 1.0, 0.5, 0.2}, {0.2, 0.2, 0.5, 1.0, 1.0, 1.0, 0.5, 0.2},
        {0.2, 0.2, 0.5, 0.5, 0.5, 0.5, 0.5, 0.2},
    };
    const RoadPlace top_left = {-7.9, 50, 1.62};
    const RoadPlace bottom_right = {1.3, 50, 0.93};
    double step_right_m = (bottom_right.right_m - top_left.right_m) / (COLUMNS * SAMPLES);
    double step_down_m = (top_left.up_m - bottom_right.up_m) / (ROWS * SAMPLES);
    for (int y = 0; y < ROWS * SAMPLES; y++) {
        for (int x = 0; x < COLUMNS * SAMPLES; x++) {
            Reading reading = read_at(pair, (RoadPlace){top_left.right_m + (x + 0.5) * step_right_m,
                                                        top_left.ahead_m,
                                                        top_left.up_m - (y + 0.5) * step_down_m});
            value->value +=
                weights[y / SAMPLES][x / SAMPLES] * reading.lx * step_right_m * step_down_m;
            value->is_cut_short |= reading.covering_lamps < 2;
        }
    }
    value->marks[value->mark_count++] = top_left;
    value->marks[value->mark_count++] = bottom_right;
}

void hspr_measure(HsprResult *result, const HsprScheme *scheme, const LampPair *pair)
{
    *result = (HsprResult){scheme};
    for (size_t i = 0; i < scheme->count; i++) {
        const HsprCriterion *criterion = &scheme->criteria[i];
        if (criterion->kind == HSPR_FLUX) {
            measure_flux(pair, criterion->flux_window, &result->values[i]);
        } else if (criterion->kind == HSPR_GLARE) {
            measure_glare(pair, &result->values[i]);
        } else {
            measure_distance(pair, criterion, &result->values[i]);
        }
    }
}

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

double hspr_score(const HsprResult *result)
{
    const HsprScheme *scheme = result->scheme;
    double share = (hspr_weighted_sum(result) - scheme->sum_for_one) /
                   (scheme->sum_for_five - scheme->sum_for_one);
    return round(100 * (1 + 4 * share)) / 100;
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
