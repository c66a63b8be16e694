/* The problem: find the height and the sharpness of a low beam's cut-off, at one H.
 *
 * The regulations place the cut-off at the inflection of log I, which is where log I falls most
 * steeply on the way up. We take the steepest cell among the measured rows, and refine the place
 * within it by a parabola. The sharpness is the largest G of any row. If the rows are closer
 * together than the rule's detector is wide, each reading is first averaged over the detector. */
#include "tools/lab/assess/cut_off.h"

#include "base/maths.h"
#include "photometry/footprint.h"

#include <stdlib.h>

#define DARKEST_SHARE 1e-4 /* of the scan's peak; below it, the logarithm is only noise */

typedef struct CutOffScan {
    const Distribution *beam;
    Axis v;
    double h_deg;
    double floor_cd;
} CutOffScan;

static double log_cd(const CutOffScan *scan, double v_deg)
{
    return log10(fmax(distribution_cd(scan->beam, (Angles){scan->h_deg, v_deg}), scan->floor_cd));
}

/* Interpolates log I between rows. Interpolating I itself would put the steepest gradient at the
 * dark end of a cell. */
static double smooth_log_cd(const CutOffScan *scan, double v_deg)
{
    AxisPlace place = {0};
    axis_locate(scan->v, CLAMP(v_deg, axis_first_deg(scan->v), axis_last_deg(scan->v)), &place);
    const double *rows_deg = scan->v.deg + place.first;
    return mix(log_cd(scan, rows_deg[0]), log_cd(scan, rows_deg[1]), place.share);
}

static double fall_across(const CutOffScan *scan, double v_deg, double span_deg)
{
    return smooth_log_cd(scan, v_deg - span_deg / 2) - smooth_log_cd(scan, v_deg + span_deg / 2);
}

/* Finds the steepest cell, and refines the position with a parabola through it and its
 * neighbours. */
static bool find_inflection(const CutOffScan *scan, double *v_deg)
{
    double steepest = 1e-3;
    bool found = false;
    for (size_t i = 0; i + 1 < scan->v.count; i++) {
        double middle_deg = (scan->v.deg[i] + scan->v.deg[i + 1]) / 2;
        double span_deg = fmax(axis_step_at_deg(scan->v, middle_deg), CUT_OFF_STEP_DEG);
        double slope = fall_across(scan, middle_deg, span_deg) / span_deg;
        if (slope > steepest) {
            double below = fall_across(scan, middle_deg - span_deg, span_deg) / span_deg;
            double above = fall_across(scan, middle_deg + span_deg, span_deg) / span_deg;
            double bend = 2 * slope - below - above;
            double offset = bend > 1e-9 ? (above - below) / (2 * bend) : 0;
            *v_deg = middle_deg + span_deg * CLAMP(offset, -0.5, 0.5);
            steepest = slope;
            found = true;
        }
    }
    return found;
}

/* The mean over a circular detector, sampled on a Fibonacci spiral. */
static double detected_log_cd(const CutOffScan *scan, double v_deg, double diameter_deg)
{
    enum {
        /* By trial: with 24 pairs of samples, the G of a hard edge was 50 % too large. */
        PAIRS = 256
    };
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

/* Gives the largest G. Keeps each row's G too, if `curve` has room for points. */
static double trace_gradient(const CutOffScan *scan, double diameter_deg, Gradient *curve)
{
    double largest = 0;
    for (size_t i = 0; i < scan->v.count; i++) {
        double v_deg = scan->v.deg[i];
        if (v_deg + CUT_OFF_STEP_DEG > axis_last_deg(scan->v) + SAME_ANGLE_DEG) {
            break;
        }
        double g = detected_log_cd(scan, v_deg, diameter_deg) -
                   detected_log_cd(scan, v_deg + CUT_OFF_STEP_DEG, diameter_deg);
        largest = fmax(largest, g);
        if (curve->points && distribution_covers(scan->beam, (Angles){scan->h_deg, v_deg})) {
            curve->points[curve->count++] = (GradientPoint){v_deg, g};
        }
    }
    return largest;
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
    CutOffScan scan = {beam, measured_rows(beam, searched, h_deg), h_deg, 1e-6};
    if (scan.v.count < 2) {
        return;
    }
    for (size_t i = 0; i < scan.v.count; i++) {
        double cd = distribution_cd(beam, (Angles){h_deg, scan.v.deg[i]});
        scan.floor_cd = fmax(scan.floor_cd, DARKEST_SHARE * cd);
    }
    CutOff *cut_off = &gradient->cut_off;
    cut_off->found = find_inflection(&scan, &cut_off->v_deg);
    cut_off->step_deg = axis_step_at_deg(scan.v, cut_off->v_deg);
    cut_off->sharpness =
        trace_gradient(&scan, cut_off->step_deg < detector_deg ? detector_deg : 0, gradient);
    cut_off->step_deg = fmax(
        cut_off->step_deg, distribution_measured_v_step_deg(beam, (Angles){h_deg, cut_off->v_deg}));
}

CutOff cut_off_find(const Distribution *beam, Axis v, double h_deg, double detector_deg)
{
    Gradient gradient = {0};
    scan_cut_off(&gradient, beam, v, h_deg, detector_deg);
    return gradient.cut_off;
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
