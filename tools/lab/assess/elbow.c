/* The cut-off is traced by vertical scans. A level line, a straight rise and a second level line
 * are then fitted to it, and the elbow is where the first two meet. */
#include "tools/lab/assess/elbow.h"

#include "base/maths.h"
#include "tools/lab/assess/cut_off.h"

enum {
    SCAN_COUNT = 61,
    LEAST_SCANS = 20,
    REWEIGHTING_ROUNDS = 4
};

#define SCAN_STEP_DEG 0.2
#define FIT_STEP_DEG 0.02
#define LONGEST_RISE_DEG 8.0
/* The step of a European low beam is 0.57° or more high. A third of that is taken as no step. */
#define LEAST_RISE_DEG 0.2
/* A scan that misses the fit by more than this has probably found another edge, and counts less. */
#define USUAL_MISS_DEG 0.05

typedef struct Trace {
    Angles points[SCAN_COUNT]; /* with H counted toward the side that rises */
    size_t count;
} Trace;

typedef struct Shape {
    double elbow_deg, run_deg; /* the rise starts at the elbow, and is `run_deg` long */
    double level_deg, rise_deg;
    double miss_deg; /* summed over the trace */
} Shape;

static double risen_share(const Shape *shape, double h_deg)
{
    return CLAMP((h_deg - shape->elbow_deg) / shape->run_deg, 0, 1);
}

static double miss_deg(const Shape *shape, Angles point)
{
    return fabs(shape->level_deg + shape->rise_deg * risen_share(shape, point.h_deg) - point.v_deg);
}

/* Fits the level and the rise by iteratively reweighted least squares. */
static void fit_heights(Shape *shape, const Trace *trace)
{
    for (int round = 0; round < REWEIGHTING_ROUNDS; round++) {
        double n = 0;
        double sum_x = 0;
        double sum_y = 0;
        double sum_xx = 0;
        double sum_xy = 0;
        for (const Angles *point = trace->points; point < trace->points + trace->count; point++) {
            double weight = round == 0 ? 1 : 1 / fmax(miss_deg(shape, *point), USUAL_MISS_DEG);
            double x = risen_share(shape, point->h_deg);
            n += weight;
            sum_x += weight * x;
            sum_y += weight * point->v_deg;
            sum_xx += weight * x * x;
            sum_xy += weight * x * point->v_deg;
        }
        double spread = n * sum_xx - sum_x * sum_x;
        shape->rise_deg = spread > 1e-9 ? (n * sum_xy - sum_x * sum_y) / spread : 0;
        shape->level_deg = (sum_y - shape->rise_deg * sum_x) / n;
    }
    for (size_t i = 0; i < trace->count; i++) {
        shape->miss_deg += miss_deg(shape, trace->points[i]);
    }
}

static Trace trace_cut_off(const Distribution *beam, double side)
{
    Trace trace = {.count = 0};
    for (int i = 0; i < SCAN_COUNT; i++) {
        double h_deg = SCAN_STEP_DEG * (i - (SCAN_COUNT - 1) / 2.0);
        CutOff cut_off = cut_off_find(beam, beam->v, side * h_deg, 0);
        if (cut_off.found) {
            trace.points[trace.count++] = (Angles){h_deg, cut_off.v_deg};
        }
    }
    return trace;
}

bool elbow_find(const Distribution *beam, double side, double *h_deg)
{
    Trace trace = trace_cut_off(beam, side);
    Shape best = {.miss_deg = INFINITY};
    long last = lround(ELBOW_SEARCH_DEG / FIT_STEP_DEG);
    for (long place = -last; trace.count >= LEAST_SCANS && place <= last; place++) {
        for (long run = 1; run <= lround(LONGEST_RISE_DEG / SCAN_STEP_DEG); run++) {
            Shape shape = {FIT_STEP_DEG * (double)place, SCAN_STEP_DEG * (double)run};
            fit_heights(&shape, &trace);
            best = shape.miss_deg < best.miss_deg ? shape : best;
        }
    }
    *h_deg = side * best.elbow_deg;
    bool is_inside = fabs(best.elbow_deg) < ELBOW_SEARCH_DEG - FIT_STEP_DEG / 2;
    return best.rise_deg >= LEAST_RISE_DEG && is_inside;
}
