/* Measures the criteria on a pair of lamps. */
#include "tools/lab/ratings/hspr.h"

#include "photometry/resample.h"

/* The HSPR's reference program reads the nearest node of a grid with this step. */
#define GRID_DEG 0.05
#define EDGE_LX 3.0 /* the level of widths and rays */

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

/* Integrates by the trapezoid rule. The reference program leaves out the cos V of the solid angle,
 * so we must too. */
static bool sum_flux(const LampPair *pair, Window window, double *flux_lm, lid_error *error)
{
    lid_grid grid = {(uint32_t)lround((window.right_deg - window.left_deg) / GRID_DEG) + 1,
                     (uint32_t)lround((window.top_deg - window.bottom_deg) / GRID_DEG) + 1,
                     window.left_deg,
                     GRID_DEG,
                     window.bottom_deg,
                     GRID_DEG};
    Distribution both = {0};
    bool ok = distribution_create_on_grid(&both, &grid, error) &&
              distribution_add(&both, pair->left, 1, error) &&
              distribution_add(&both, pair->right, 1, error);
    for (size_t y = 0; ok && y < grid.height; y++) {
        const float *row = both.cd + y * grid.width;
        double row_cd = (row[0] + row[grid.width - 1]) / 2;
        for (size_t x = 1; x + 1 < grid.width; x++) {
            row_cd += row[x];
        }
        *flux_lm += (y % (grid.height - 1) ? 1 : 0.5) * row_cd * square(radians(GRID_DEG));
    }
    distribution_free(&both);
    return ok;
}

static bool covers_window(const Distribution *beam, Window window)
{
    return distribution_covers(beam, (Angles){window.left_deg, window.bottom_deg}) &&
           distribution_covers(beam, (Angles){window.left_deg, window.top_deg}) &&
           distribution_covers(beam, (Angles){window.right_deg, window.bottom_deg}) &&
           distribution_covers(beam, (Angles){window.right_deg, window.top_deg});
}

static bool measure_flux(const LampPair *pair, Window window, HsprValue *value, lid_error *error)
{
    value->is_cut_short = !covers_window(pair->left, window) || !covers_window(pair->right, window);
    return sum_flux(pair, window, &value->value, error);
}

static void add_glare(const LampPair *pair, const HsprPane *pane, HsprValue *value)
{
    enum {
        SAMPLES = 24 /* each way in a cell: at least one for each node of the grid across it */
    };
    const double ahead_m = 50;
    const double top_m = 1.62;
    const double bottom_m = 0.93;
    double step_right_m = (pane->right_m - pane->left_m) / (HSPR_GLARE_COLUMNS * SAMPLES);
    double step_down_m = (top_m - bottom_m) / (HSPR_GLARE_ROWS * SAMPLES);
    for (int y = 0; pane->weight > 0 && y < HSPR_GLARE_ROWS * SAMPLES; y++) {
        for (int x = 0; x < HSPR_GLARE_COLUMNS * SAMPLES; x++) {
            Reading reading = read_at(pair, (RoadPlace){pane->left_m + (x + 0.5) * step_right_m,
                                                        ahead_m, top_m - (y + 0.5) * step_down_m});
            value->value += pane->weight * pane->cells[y / SAMPLES][x / SAMPLES] * reading.lx *
                            step_right_m * step_down_m;
            value->is_cut_short |= reading.covering_lamps < 2;
        }
    }
}

bool hspr_measure(HsprResult *result, const HsprScheme *scheme, const LampPair *pair,
                  lid_error *error)
{
    *result = (HsprResult){scheme};
    bool ok = true;
    for (size_t i = 0; ok && i < scheme->count; i++) {
        const HsprCriterion *criterion = &scheme->criteria[i];
        HsprValue *value = &result->values[i];
        if (criterion->kind == HSPR_FLUX) {
            ok = measure_flux(pair, criterion->flux_window, value, error);
        } else if (criterion->kind == HSPR_GLARE) {
            add_glare(pair, &criterion->panes[0], value);
            add_glare(pair, &criterion->panes[1], value);
        } else {
            measure_distance(pair, criterion, value);
        }
    }
    return ok;
}
