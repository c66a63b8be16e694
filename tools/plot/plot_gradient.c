/* The scan across a cut-off, and its gradient G, exactly as a check reads them. */
#include "base/maths.h"
#include "tools/plot/curves.h"

#include <stdio.h>

#define LIMIT_GREY 0.13 /* the opacity of the band between the limits of G */

typedef struct Scans {
    const Plot *plot;
    double h_deg;
    Gradient gradients[MOST_PLOT_BEAMS];
    const RuleTest *limits; /* or NULL */
} Scans;

static const RuleTest *sharpness_test(const RuleSet *rules)
{
    for (size_t i = 0; rules && i < rules->test_count; i++) {
        if (rules->tests[i].kind == TEST_SHARPNESS) {
            return &rules->tests[i];
        }
    }
    return NULL;
}

/* A limit that is a multiple of another test's reading differs from beam to beam. */
static double fixed_limit(Limit limit)
{
    return limit.is_set && limit.relative_to < 0 ? limit.value : NAN;
}

/* A check finds the cut-off before it moves the beam, so the scan moves along with the beam. */
static bool measure(Scans *scans)
{
    const Plot *plot = scans->plot;
    double detector_deg = plot->rules ? plot->rules->detector_deg : 0;
    bool ok = true;
    for (size_t i = 0; ok && i < plot_beam_count(plot); i++) {
        ok = gradient_measure(&scans->gradients[i], plot_beam(plot, i).table, scans->h_deg,
                              detector_deg, NULL);
    }
    if (plot->check) {
        scans->gradients[0].cut_off = plot->check->cut_off;
    }
    return ok;
}

static Range gradient_scale(const Scans *scans)
{
    double lowest = 0;
    double highest = 0.1;
    if (scans->limits) {
        highest =
            fmax(highest, fmax(fixed_limit(scans->limits->min), fixed_limit(scans->limits->max)));
    }
    for (size_t i = 0; i < plot_beam_count(scans->plot); i++) {
        const Gradient *gradient = &scans->gradients[i];
        for (size_t k = 0; k < gradient->count; k++) {
            lowest = fmin(lowest, gradient->points[k].g);
            highest = fmax(highest, gradient->points[k].g);
        }
    }
    double margin = 0.08 * (highest - lowest);
    return (Range){lowest - margin, highest + margin};
}

static void draw_limits(const Chart *chart, const RuleTest *test)
{
    Box box = chart->box;
    double min = fixed_limit(test->min);
    double max = fixed_limit(test->max);
    if (isnan(min) && isnan(max)) {
        return;
    }
    double top = isnan(max) ? box.y : chart_y(chart, max);
    double bottom = isnan(min) ? box.y + box.height : chart_y(chart, min);
    canvas_fill(chart->cr, (Box){box.x, top, box.width, bottom - top}, FAINT_INK, LIMIT_GREY);
    TextStyle style = {TEXT_SIZE - 1, INK, ALIGN_RIGHT};
    double x = box.x + box.width - 6;
    if (!isnan(max)) {
        canvas_text(chart->cr, x, top + 9, style, "largest G at most %g", max);
    }
    if (!isnan(min)) {
        canvas_text(chart->cr, x, bottom - 9, style, "largest G at least %g", min);
    }
}

static void draw_nominal_line(const Chart *chart, double v_deg, bool is_named)
{
    Box box = chart->box;
    double x = chart_x(chart, v_deg);
    if (!box_holds(box, x, box.y)) {
        return;
    }
    canvas_colour(chart->cr, INK, 1);
    cairo_set_line_width(chart->cr, 0.75);
    canvas_line(chart->cr, x, box.y, x, box.y + box.height);
    if (is_named) {
        canvas_text(chart->cr, x + 5, box.y + 11,
                    (TextStyle){TEXT_SIZE - 1, INK, .halo = &COLOUR_WHITE}, "belongs at %s°",
                    figure_of(v_deg).text);
    }
}

static void mark_cut_off(const Chart *chart, const PlotBeam *beam, Angles at, size_t number)
{
    double x = chart_x(chart, at.v_deg);
    double y = chart_y(chart, plot_beam_cd(beam, at));
    if (box_holds(chart->box, x, y)) {
        canvas_colour(chart->cr, curve_colour(number), 1);
        cairo_arc(chart->cr, x, y, 3.5, 0, 2 * PI);
        cairo_fill(chart->cr);
    }
}

static void write_findings(const Chart *chart, double y, const PlotBeam *beam, CutOff cut_off,
                           size_t number)
{
    char found[200] = "no cut-off found";
    Figure v_deg = figure_of(round(100 * (cut_off.v_deg + beam->moved.v_deg)) / 100);
    if (cut_off.found && cut_off_is_fine(cut_off)) {
        snprintf(found, sizeof found, "cut-off at V %s°; largest G %s", v_deg.text,
                 figure_of(cut_off.sharpness).text);
    } else if (cut_off.found) {
        snprintf(found, sizeof found, "cut-off at V %s°; steps of %s° are too coarse for a true G",
                 v_deg.text, figure_of(cut_off.step_deg).text);
    }
    const char *doubts[] = {[CUT_OFF_CERTAIN] = "",
                            [CUT_OFF_HAS_RIVAL] = "; in doubt, as there is a second edge",
                            [CUT_OFF_NOISY] = "; the scan is noisy, so only its edge counts"};
    char line[380];
    snprintf(line, sizeof line, "%.100s%s%s%s", beam->name, *beam->name ? ": " : "", found,
             doubts[cut_off.doubt]);
    curve_key(chart->cr, chart->box.x, y, 2 * chart->box.width, number, line);
}

static void draw_beam(const Chart *scan, const Chart *slope, const Scans *scans, size_t number)
{
    PlotBeam beam = plot_beam(scans->plot, number);
    const Gradient *gradient = &scans->gradients[number];
    double h_deg = scans->h_deg + beam.moved.h_deg;
    curve_draw_cut(scan, &beam, (Cut){false, h_deg}, number);
    if (gradient->cut_off.found) {
        mark_cut_off(scan, &beam, (Angles){h_deg, gradient->cut_off.v_deg + beam.moved.v_deg},
                     number);
    }
    for (size_t i = 0; i < gradient->count; i++) {
        GradientPoint point = gradient->points[i];
        cairo_line_to(slope->cr, chart_x(slope, point.v_deg + beam.moved.v_deg),
                      chart_y(slope, point.g));
    }
    curve_stroke(slope, number);
}

static void draw_charts(cairo_t *cr, Box area, const Scans *scans)
{
    const Plot *plot = scans->plot;
    Cut cut = {false, scans->h_deg + plot_beam(plot, 0).moved.h_deg};
    char subtitle[200];
    snprintf(subtitle, sizeof subtitle,
             "The scan at H = %s°, and its gradient G = log I(V) − log I(V + 0.1°)",
             figure_of(cut.at_deg).text);
    area.height -= KEY_ROW_HEIGHT * (double)plot_beam_count(plot);
    Box box = chart_begin(cr, area, plot->title, subtitle);
    Range v_deg = range_or(plot->v_deg, (Range){-CUT_OFF_SEARCH_DEG, CUT_OFF_SEARCH_DEG});
    Chart scan = {cr, box, v_deg, plot_candela_scale(plot, curves_peak_cd(plot, cut, v_deg)),
                  !plot->is_linear};
    Chart slope = {cr, box, v_deg, gradient_scale(scans)};
    curves_split_box(box, 0.5, &scan, &slope);
    if (scans->limits) {
        draw_limits(&slope, scans->limits);
    }
    chart_axes(&scan, V_AXIS_LABEL, "cd", FAINT_INK);
    chart_axes(&slope, V_AXIS_LABEL, "G", FAINT_INK);
    if (plot->rules) {
        draw_nominal_line(&scan, plot->rules->cut_off.v_deg, true);
        draw_nominal_line(&slope, plot->rules->cut_off.v_deg, false);
    }
    for (size_t i = 0; i < plot_beam_count(plot); i++) {
        PlotBeam beam = plot_beam(plot, i);
        draw_beam(&scan, &slope, scans, i);
        write_findings(&scan, area.y + area.height + 2 + KEY_ROW_HEIGHT * (double)i, &beam,
                       scans->gradients[i].cut_off, i);
    }
}

bool plot_gradient(cairo_t *cr, Box area, const Plot *plot)
{
    double usual_h_deg = plot->rules ? plot->rules->cut_off.h_deg : USUAL_CUT_OFF_H_DEG;
    Scans scans = {plot, plot->cut_at ? plot->cut_at->h_deg : usual_h_deg,
                   .limits = sharpness_test(plot->rules)};
    bool ok = measure(&scans);
    if (ok) {
        draw_charts(cr, area, &scans);
    }
    for (size_t i = 0; i < COUNT_OF(scans.gradients); i++) {
        free(scans.gradients[i].points);
    }
    return ok;
}
