/* The isocandela diagram. */
#include "core/maths.h"
#include "formats/plot/plots.h"
#include "photometry/footprint.h"

#include <stdio.h>

/* The angles in which the beam has at least 1/500 of its peak, plus a small margin. */
static Window lit_window(const Distribution *beam)
{
    double least_cd = distribution_peak(beam).cd / 500;
    Window lit = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (size_t i = 0; i < distribution_size(beam); i++) {
        if (beam->cd[i] >= least_cd) {
            Angles at = distribution_seen_angles(beam, distribution_node_angles(beam, i));
            lit = window_union(lit, (Window){at.h_deg, at.h_deg, at.v_deg, at.v_deg});
        }
    }
    Window all = distribution_window(beam);
    double across =
        fmax(0.1 * (lit.right_deg - lit.left_deg), 0.05 * (all.right_deg - all.left_deg));
    double up = fmax(0.25 * (lit.top_deg - lit.bottom_deg), 0.05 * (all.top_deg - all.bottom_deg));
    return (Window){fmax(lit.left_deg - across, all.left_deg),
                    fmin(lit.right_deg + across, all.right_deg),
                    fmax(lit.bottom_deg - up, all.bottom_deg), fmin(lit.top_deg + up, all.top_deg)};
}

Chart plot_angle_chart(cairo_t *cr, Box frame, const Plot *plot)
{
    Window lit = window_union(lit_window(plot->lamps.left), lit_window(plot->lamps.right));
    Range h = {lit.left_deg, lit.right_deg};
    Range v = {lit.bottom_deg, lit.top_deg};
    return (Chart){cr, frame, plot->h_deg.to > plot->h_deg.from ? plot->h_deg : h,
                   plot->v_deg.to > plot->v_deg.from ? plot->v_deg : v};
}

Decades plot_decades(double peak, int count)
{
    double highest = pow(10, ceil(log10(fmax(peak, 1e-3))));
    return (Decades){highest / pow(10, count), highest};
}

/* As it was judged, which may be after aiming. */
static double candela_at(const void *context, double h_deg, double v_deg)
{
    const Plot *plot = context;
    const CheckResult *check = plot->check;
    Angles at = {h_deg - (check ? check->shift.h_deg : 0),
                 v_deg - (check ? check->aim.v_deg + check->shift.v_deg : 0)};
    return distribution_covers(plot->lamps.left, at) ? distribution_cd(plot->lamps.left, at) : NAN;
}

static void place_on_chart(const void *chart, Angles at, double *x, double *y)
{
    *x = chart_x(chart, at.h_deg);
    *y = chart_y(chart, at.v_deg);
}

bool plot_candela(cairo_t *cr, Box area, const Plot *plot)
{
    Peak peak = distribution_peak(plot->lamps.left);
    char subtitle[256];
    snprintf(subtitle, sizeof subtitle,
             "Luminous intensity. Peak %s cd at H %s°, V %s°; flux %s lm", figure_of(peak.cd).text,
             figure_of(peak.at.h_deg).text, figure_of(peak.at.v_deg).text,
             figure_of(distribution_flux_lm(plot->lamps.left)).text);
    Chart chart = plot_angle_chart(cr, chart_frame(cr, area, plot->title, subtitle), plot);
    if (plot->rules) {
        chart.keep_clear = plot_tests_room(cr, plot->rules, plot->check, place_on_chart, &chart);
    }
    bool ok = chart_map(&chart, candela_at, plot, plot_decades(peak.cd, 4), "cd", NULL, 0);
    chart_axes(&chart, H_AXIS_LABEL, V_AXIS_LABEL, COLOUR_WHITE);
    if (plot->rules) {
        cairo_save(cr);
        canvas_clip(cr, chart.frame);
        plot_tests(cr, plot->rules, plot->check, place_on_chart, &chart);
        cairo_restore(cr);
    }
    free(chart.keep_clear.items);
    return ok;
}
