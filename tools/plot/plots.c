/* What the plots share: their beams, their angles and their scales. */
#include "tools/plot/plots.h"

#include "base/maths.h"
#include "photometry/footprint.h"

size_t plot_beam_count(const Plot *plot)
{
    return plot->beam_count > 0 ? plot->beam_count : 1;
}

PlotBeam plot_beam(const Plot *plot, size_t number)
{
    return plot->beam_count > 0 ? plot->beams[number]
                                : (PlotBeam){"", plot->lamps.left, plot->moved[0]};
}

double plot_beam_cd(const PlotBeam *beam, Angles at)
{
    Angles in_scan = {at.h_deg - beam->moved.h_deg, at.v_deg - beam->moved.v_deg};
    return distribution_covers(beam->table, in_scan) ? distribution_cd(beam->table, in_scan) : NAN;
}

Peak plot_beam_peak(const PlotBeam *beam)
{
    Peak peak = distribution_peak(beam->table);
    peak.at = (Angles){peak.at.h_deg + beam->moved.h_deg, peak.at.v_deg + beam->moved.v_deg};
    return peak;
}

/* The angles in which the plot's scale shows some of the beam, plus a small margin. */
static Window lit_window(const Plot *plot, const Distribution *beam)
{
    double least_cd = distribution_peak(beam).cd / (plot->is_linear ? 50 : 500);
    if (plot->levels.count > 0) {
        least_cd = fmin(least_cd, plot->levels.values[0]);
    }
    Window lit = WINDOW_OF_NOTHING;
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

static Window moved_by(Window window, Angles moved)
{
    return (Window){window.left_deg + moved.h_deg, window.right_deg + moved.h_deg,
                    window.bottom_deg + moved.v_deg, window.top_deg + moved.v_deg};
}

Chart plot_window_chart(cairo_t *cr, Box box, const Plot *plot, Window usual)
{
    return (Chart){cr, box, range_or(plot->h_deg, (Range){usual.left_deg, usual.right_deg}),
                   range_or(plot->v_deg, (Range){usual.bottom_deg, usual.top_deg})};
}

Chart plot_angle_chart(cairo_t *cr, Box box, const Plot *plot)
{
    Window shown = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < plot_beam_count(plot); i++) {
        PlotBeam beam = plot_beam(plot, i);
        shown = window_union(shown, moved_by(lit_window(plot, beam.table), beam.moved));
    }
    if (plot->lamps.right && plot->lamps.right != plot->lamps.left) {
        shown = window_union(shown, moved_by(lit_window(plot, plot->lamps.right), plot->moved[1]));
    }
    if (plot->rules && plot->check) {
        shown = window_union(shown, tests_window(plot->rules, plot->check, false));
    }
    return plot_window_chart(cr, box, plot, shown);
}

Range plot_candela_scale(const Plot *plot, double peak_cd)
{
    const double decades = 4; /* from a hot spot down to the light above a cut-off */
    peak_cd = fmax(peak_cd, 1e-3);
    if (plot->is_linear) {
        double step_cd = round_step(peak_cd / 10);
        return range_or(plot->scale, (Range){0, step_cd * ceil(peak_cd / step_cd)});
    }
    double highest_cd = pow(10, ceil(log10(peak_cd)));
    return range_or(plot->scale, (Range){highest_cd / pow(10, decades), highest_cd});
}
