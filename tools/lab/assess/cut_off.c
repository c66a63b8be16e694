/* The problem: find the height and the sharpness of a low beam's cut-off, at one H.
 *
 * The regulations place the cut-off at the inflection of log I, which is where log I falls most
 * steeply on the way up. We take the steepest cell among the measured rows, and refine the place
 * within it by a parabola. The sharpness is the largest G of any row. If the rows are closer
 * together than the rule's detector is wide, each reading is first averaged over the detector.
 *
 * The logarithm magnifies noise where there is little light, as above the cut-off of a ray-traced
 * beam, and the steepest cell may then be anywhere. Noise shows as zigzags, where an edge only
 * falls. If they rival the steepest fall, the edge is found by noisy_edge.c instead. */
#include "tools/lab/assess/cut_off.h"

#include "base/maths.h"
#include "photometry/bounds.h"
#include "photometry/footprint.h"
#include "tools/lab/assess/noisy_edge.h"

#include <stdio.h>
#include <stdlib.h>

#define DARKEST_SHARE 1e-4 /* of the scan's peak; below it, the logarithm is only noise */
/* A choice: zigzags of this share of the steepest fall can move the place by a tenth of a degree.
 */
#define NOISY_SHARE 0.2
#define WIDEST_ZIGZAG_DEG 0.4 /* noise that was smoothed or resampled has wider ones than a row */
#define NOISY_EDGE_REACH_DEG 0.15 /* how far from a noisy edge G is still the edge's own */
/* A second edge is a rival if it is nearly as steep, or lies lower and would do as a cut-off. */
#define RIVAL_SHARE 0.8
#define RIVAL_SHARPNESS 0.13
#define FLANK_SHARPNESS 0.05 /* a fall that is less steep is no edge at all */

enum {
    KEPT_ROWS = 640 /* enough for steps of 0.01° */
};

typedef struct CutOffScan {
    const Distribution *beam;
    Axis v;
    double h_deg;
    double peak_cd;
    double floor_cd;
    double row_logs[KEPT_ROWS]; /* log I of the first rows, which the search asks for often */
} CutOffScan;

typedef struct Fall {
    double v_deg;
    double span_deg;
    double slope; /* of log I, in decades a degree */
} Fall;

static double log_cd(const CutOffScan *scan, double v_deg)
{
    return log10(fmax(distribution_cd(scan->beam, (Angles){scan->h_deg, v_deg}), scan->floor_cd));
}

static double row_log_cd(const CutOffScan *scan, size_t row)
{
    return row < KEPT_ROWS ? scan->row_logs[row] : log_cd(scan, scan->v.deg[row]);
}

/* Interpolates log I between rows. Interpolating I itself would put the steepest gradient at the
 * dark end of a cell. */
static double smooth_log_cd(const CutOffScan *scan, double v_deg)
{
    AxisPlace place = {0};
    axis_locate(scan->v, CLAMP(v_deg, axis_first_deg(scan->v), axis_last_deg(scan->v)), &place);
    return mix(row_log_cd(scan, place.first), row_log_cd(scan, place.first + 1), place.share);
}

static double fall_across(const CutOffScan *scan, double v_deg, double span_deg)
{
    return smooth_log_cd(scan, v_deg - span_deg / 2) - smooth_log_cd(scan, v_deg + span_deg / 2);
}

static Fall fall_in_cell(const CutOffScan *scan, size_t cell)
{
    double middle_deg = (scan->v.deg[cell] + scan->v.deg[cell + 1]) / 2;
    double span_deg = fmax(axis_step_at_deg(scan->v, middle_deg), CUT_OFF_STEP_DEG);
    return (Fall){middle_deg, span_deg, fall_across(scan, middle_deg, span_deg) / span_deg};
}

static size_t steepest_cell(const CutOffScan *scan)
{
    size_t steepest = 0;
    double steepest_slope = -INFINITY;
    for (size_t cell = 0; cell + 1 < scan->v.count; cell++) {
        double slope = fall_in_cell(scan, cell).slope;
        if (slope > steepest_slope) {
            steepest = cell;
            steepest_slope = slope;
        }
    }
    return steepest;
}

/* The top of a parabola through the slopes of a cell and its neighbours. */
static double inflection_deg(const CutOffScan *scan, Fall fall)
{
    double below = fall_across(scan, fall.v_deg - fall.span_deg, fall.span_deg) / fall.span_deg;
    double above = fall_across(scan, fall.v_deg + fall.span_deg, fall.span_deg) / fall.span_deg;
    double bend = 2 * fall.slope - below - above;
    double offset = bend > 1e-9 ? (above - below) / (2 * bend) : 0;
    return fall.v_deg + fall.span_deg * CLAMP(offset, -0.5, 0.5);
}

/* How steeply log I goes one way and then back, at a row. It is 0 unless the row is a turn. */
static double zigzag_slope(const CutOffScan *scan, double v_deg, double span_deg)
{
    double below = fall_across(scan, v_deg - span_deg / 2, span_deg);
    double above = fall_across(scan, v_deg + span_deg / 2, span_deg);
    return below * above < 0 ? fmin(fabs(below), fabs(above)) / span_deg : 0;
}

static bool is_noisy(const CutOffScan *scan, Fall steepest)
{
    double bright_log_cd = log10(scan->peak_cd / 2);
    for (size_t row = 1; row + 1 < scan->v.count; row++) {
        double v_deg = scan->v.deg[row];
        double span_deg = fall_in_cell(scan, row).span_deg;
        /* On coarse rows the hot spot itself is a sharp turn. */
        bool is_bright = row_log_cd(scan, row) > bright_log_cd;
        if (is_bright && span_deg > WIDEST_ZIGZAG_DEG / 2) {
            continue;
        }
        do {
            if (zigzag_slope(scan, v_deg, span_deg) > NOISY_SHARE * steepest.slope) {
                return true;
            }
            span_deg *= 2;
        } while (!is_bright && span_deg <= WIDEST_ZIGZAG_DEG + SAME_ANGLE_DEG);
    }
    return false;
}

/* The steepest fall of another edge. An edge is another if the slope between the two drops to half
 * of its own. */
static Fall second_edge(const CutOffScan *scan, size_t steepest)
{
    Fall second = {.slope = 0};
    for (ptrdiff_t way = -1; way <= 1; way += 2) {
        double gentlest_slope = INFINITY;
        for (ptrdiff_t cell = (ptrdiff_t)steepest; cell >= 0 && (size_t)cell + 1 < scan->v.count;
             cell += way) {
            Fall fall = fall_in_cell(scan, (size_t)cell);
            gentlest_slope = fmin(gentlest_slope, fall.slope);
            if (fall.slope > second.slope && fall.slope > 2 * gentlest_slope) {
                second = fall;
            }
        }
    }
    return second;
}

static CutOff locate(const CutOffScan *scan)
{
    size_t cell = steepest_cell(scan);
    Fall steepest = fall_in_cell(scan, cell);
    if (steepest.slope <= 1e-3) {
        return (CutOff){.found = false};
    }
    CutOff cut_off = {.found = true, .v_deg = inflection_deg(scan, steepest)};
    if (steepest.slope * CUT_OFF_STEP_DEG < FLANK_SHARPNESS) {
        return cut_off;
    }
    if (is_noisy(scan, steepest)) {
        cut_off.doubt = CUT_OFF_NOISY;
        cut_off.v_deg = noisy_edge_v_deg(scan->beam, scan->v, scan->h_deg, scan->floor_cd);
        return cut_off;
    }
    Fall second = second_edge(scan, cell);
    bool is_cut_off_below =
        second.v_deg < steepest.v_deg && second.slope * CUT_OFF_STEP_DEG >= RIVAL_SHARPNESS;
    if (is_cut_off_below || second.slope >= RIVAL_SHARE * steepest.slope) {
        cut_off.doubt = CUT_OFF_HAS_RIVAL;
        cut_off.rival_v_deg = inflection_deg(scan, second);
    }
    return cut_off;
}

/* The mean over a circular detector, sampled on a Fibonacci spiral. */
static double detected_log_cd(const CutOffScan *scan, double v_deg, double diameter_deg)
{
    enum {
        /* By trial: with 24 pairs of samples, the G of a hard edge was 50 % too large. */
        PAIRS = 256
    };
    if (diameter_deg == 0) {
        return log_cd(scan, fmin(v_deg, axis_last_deg(scan->v)));
    }
    const double golden_angle = PI * (3 - sqrt(5));
    double sum_cd = 0;
    for (int i = 0; i < 2 * PAIRS; i++) {
        int pair = i / 2;
        double radius_deg = (i % 2 ? -0.5 : 0.5) * diameter_deg * sqrt((pair + 0.5) / PAIRS);
        Angles at = {scan->h_deg + radius_deg * cos(pair * golden_angle),
                     v_deg + radius_deg * sin(pair * golden_angle)};
        at.v_deg = CLAMP(at.v_deg, axis_first_deg(scan->v), axis_last_deg(scan->v));
        sum_cd += distribution_cd(scan->beam, at);
    }
    return log10(fmax(sum_cd / (2 * PAIRS), scan->floor_cd));
}

static double gradient_at(const CutOffScan *scan, double v_deg, double diameter_deg)
{
    return detected_log_cd(scan, v_deg, diameter_deg) -
           detected_log_cd(scan, v_deg + CUT_OFF_STEP_DEG, diameter_deg);
}

/* The detector's mean costs a thousand readings, but lies between the least and the most of them.
 * That rules out nearly every row. */
static bool gradient_may_exceed(const CutOffScan *scan, double v_deg, double diameter_deg, double g)
{
    double radius_deg = diameter_deg / 2;
    Window below = window_widened(window_at((Angles){scan->h_deg, v_deg}), radius_deg, radius_deg);
    Window above = below;
    above.bottom_deg += CUT_OFF_STEP_DEG;
    above.top_deg += CUT_OFF_STEP_DEG;
    if (!distribution_covers_window(scan->beam, above)) {
        return true;
    }
    double most_cd = fmax(distribution_bounds(scan->beam, below).high_cd, scan->floor_cd);
    double least_cd = fmax(distribution_bounds(scan->beam, above).low_cd, scan->floor_cd);
    return log10(most_cd / least_cd) > g;
}

/* The rows that have another reading 0.1° above them. */
static size_t gradient_row_count(const CutOffScan *scan)
{
    size_t offset = 0;
    return axis_between(scan->v, axis_first_deg(scan->v), axis_last_deg(scan->v) - CUT_OFF_STEP_DEG,
                        &offset)
        .count;
}

/* It starts at the cut-off, so that a large G is known early. */
static double largest_gradient(const CutOffScan *scan, CutOff cut_off, double diameter_deg)
{
    double reach_deg =
        cut_off.doubt == CUT_OFF_NOISY ? fmax(NOISY_EDGE_REACH_DEG, cut_off.step_deg) : INFINITY;
    size_t count = gradient_row_count(scan);
    size_t start = axis_nearest(scan->v, cut_off.v_deg - CUT_OFF_STEP_DEG / 2);
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        double v_deg = scan->v.deg[(start + i) % count];
        if (fabs(v_deg + CUT_OFF_STEP_DEG / 2 - cut_off.v_deg) <= reach_deg &&
            (diameter_deg == 0 || gradient_may_exceed(scan, v_deg, diameter_deg, largest))) {
            largest = fmax(largest, gradient_at(scan, v_deg, diameter_deg));
        }
    }
    return largest;
}

static void trace_gradient(const CutOffScan *scan, double diameter_deg, Gradient *curve)
{
    for (size_t i = 0, count = gradient_row_count(scan); i < count; i++) {
        double v_deg = scan->v.deg[i];
        if (distribution_covers(scan->beam, (Angles){scan->h_deg, v_deg})) {
            curve->points[curve->count++] =
                (GradientPoint){v_deg, gradient_at(scan, v_deg, diameter_deg)};
        }
    }
}

/* Leaves out the rows at both ends that were not measured. In a padded or resampled table the light
 * drops to zero there, which would look like a cut-off. */
static Axis measured_rows(const Distribution *beam, Axis v, double h_deg)
{
    while (v.count > 0 && !distribution_covers(beam, (Angles){h_deg, axis_first_deg(v)})) {
        v.deg++;
        v.count--;
    }
    while (v.count > 0 && !distribution_covers(beam, (Angles){h_deg, axis_last_deg(v)})) {
        v.count--;
    }
    return v;
}

static void scan_cut_off(Gradient *gradient, const Distribution *beam, Axis v, double h_deg,
                         double detector_deg)
{
    size_t offset = 0;
    Axis searched = axis_between(v, -CUT_OFF_SEARCH_DEG, CUT_OFF_SEARCH_DEG, &offset);
    CutOffScan scan = {beam, measured_rows(beam, searched, h_deg), h_deg};
    if (scan.v.count < 2) {
        return;
    }
    for (size_t i = 0; i < scan.v.count; i++) {
        double cd = distribution_cd(beam, (Angles){h_deg, scan.v.deg[i]});
        scan.peak_cd = fmax(scan.peak_cd, cd);
    }
    scan.floor_cd = fmax(1e-6, DARKEST_SHARE * scan.peak_cd);
    for (size_t row = 0; row < MIN(scan.v.count, (size_t)KEPT_ROWS); row++) {
        scan.row_logs[row] = log_cd(&scan, scan.v.deg[row]);
    }
    CutOff *cut_off = &gradient->cut_off;
    *cut_off = locate(&scan);
    cut_off->step_deg = axis_step_at_deg(scan.v, cut_off->v_deg);
    double diameter_deg = cut_off->step_deg < detector_deg ? detector_deg : 0;
    cut_off->sharpness = largest_gradient(&scan, *cut_off, diameter_deg);
    if (gradient->points) {
        trace_gradient(&scan, diameter_deg, gradient);
    }
    cut_off->step_deg = fmax(
        cut_off->step_deg, distribution_measured_v_step_deg(beam, (Angles){h_deg, cut_off->v_deg}));
}

CutOff cut_off_find(const Distribution *beam, Axis v, double h_deg, double detector_deg)
{
    Gradient gradient = {0};
    scan_cut_off(&gradient, beam, v, h_deg, detector_deg);
    return gradient.cut_off;
}

Window cut_off_window(double h_deg, double detector_deg)
{
    return window_widened(window_at((Angles){h_deg, 0}),
                          fmax(NOISY_EDGE_BAND_DEG, detector_deg / 2), CUT_OFF_SEARCH_DEG);
}

CutOffWarning cut_off_warning(CutOff cut_off, double h_deg)
{
    CutOffWarning warning = {""};
    if (cut_off.doubt == CUT_OFF_NOISY) {
        snprintf(warning.text, sizeof warning.text,
                 "the scan at H %g° is noisy, so its cut-off at V %.2f° and its sharpness are in "
                 "doubt; trace more rays, or try --smooth 0.2, which also softens the edge",
                 h_deg, cut_off.v_deg);
    } else if (cut_off.doubt == CUT_OFF_HAS_RIVAL) {
        snprintf(warning.text, sizeof warning.text,
                 "the scan at H %g° has two edges, so its cut-off is in doubt: the steeper at V "
                 "%.2f° is taken, and not that at V %.2f°; if either is noise, try --smooth 0.2",
                 h_deg, cut_off.v_deg, cut_off.rival_v_deg);
    }
    return warning;
}

bool cut_off_is_fine(CutOff cut_off)
{
    return cut_off.step_deg <= CUT_OFF_STEP_DEG * 1.001;
}

bool gradient_measure(Gradient *gradient, const Distribution *beam, double h_deg,
                      double detector_deg, lid_error *error)
{
    *gradient = (Gradient){0};
    UprightNodes nodes;
    if (upright_nodes_find(&nodes, beam)) {
        gradient->points = calloc(nodes.v.count, sizeof *gradient->points);
    }
    if (gradient->points) {
        scan_cut_off(gradient, beam, nodes.v, h_deg, detector_deg);
    }
    upright_nodes_free(&nodes);
    return gradient->points || lid_fail_memory(error);
}
