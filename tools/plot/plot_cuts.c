/* Horizontal and vertical cuts through one beam or several. */
#include "base/maths.h"
#include "tools/plot/curves.h"

#include <stdio.h>

#define CUT_KEY_WIDTH 130.0

/* The cuts of one chart. A single beam has a second one, for comparison. */
typedef struct Cuts {
    Cut items[2];
    size_t count;
} Cuts;

static void name_cut(const Chart *chart, Cut cut, size_t number, bool shows_line)
{
    char name[64];
    snprintf(name, sizeof name, "%s = %s°", cut.is_horizontal ? "V" : "H",
             figure_of(cut.at_deg).text);
    double x = chart->box.x + CUT_KEY_WIDTH * (double)number;
    double y = chart->box.y - 10;
    if (shows_line) {
        curve_key(chart->cr, x, y, CUT_KEY_WIDTH, number, name);
    } else {
        canvas_text(chart->cr, x, y, (TextStyle){TEXT_SIZE, INK}, "%s", name);
    }
}

static void draw_cuts(const Chart *chart, const Plot *plot, Cuts cuts)
{
    for (size_t i = 0; i < cuts.count; i++) {
        name_cut(chart, cuts.items[i], i, cuts.count > 1);
        for (size_t number = 0; number < plot_beam_count(plot); number++) {
            PlotBeam beam = plot_beam(plot, number);
            curve_draw_cut(chart, &beam, cuts.items[i], number + i);
        }
    }
}

static double highest_cd(const Plot *plot, Cuts cuts, Range along_deg)
{
    double peak_cd = 0;
    for (size_t i = 0; i < cuts.count; i++) {
        peak_cd = fmax(peak_cd, curves_peak_cd(plot, cuts.items[i], along_deg));
    }
    return peak_cd;
}

static const char *subtitle_of(const Plot *plot)
{
    if (plot->cut_at) {
        return "Horizontal and vertical cuts";
    }
    return plot_beam_count(plot) > 1
               ? "Cuts through the first beam's peak"
               : "Cuts through the peak, along the horizon and across the cut-off";
}

bool plot_cuts(cairo_t *cr, Box area, const Plot *plot)
{
    PlotBeam first = plot_beam(plot, 0);
    Angles at = plot->cut_at ? *plot->cut_at : plot_beam_peak(&first).at;
    size_t cut_count = plot->cut_at || plot_beam_count(plot) > 1 ? 1 : 2;
    Cuts horizontal = {{{true, at.v_deg}, {true, 0}}, cut_count};
    double scan_h_deg =
        plot->rules && plot->rules->has_cut_off ? plot->rules->cut_off.h_deg : USUAL_CUT_OFF_H_DEG;
    Cuts vertical = {{{false, at.h_deg}, {false, scan_h_deg}}, cut_count};

    area.height -= KEY_ROW_HEIGHT * (double)curves_key_rows(plot);
    Box box = chart_begin(cr, area, plot->title, subtitle_of(plot));
    box.y += KEY_ROW_HEIGHT;
    box.height -= KEY_ROW_HEIGHT;
    Chart angles = plot_angle_chart(cr, box, plot);
    Range scale = plot_candela_scale(
        plot, fmax(highest_cd(plot, horizontal, angles.x), highest_cd(plot, vertical, angles.y)));
    Chart across = {cr, box, angles.x, scale, !plot->is_linear};
    Chart up = {cr, box, angles.y, scale, !plot->is_linear};
    curves_split_box(box, 0.58, &across, &up);
    chart_axes(&across, H_AXIS_LABEL, "cd", FAINT_INK);
    chart_axes(&up, V_AXIS_LABEL, "", FAINT_INK);
    draw_cuts(&across, plot, horizontal);
    draw_cuts(&up, plot, vertical);
    curves_key(cr, box, area.y + area.height + 2, plot);
    return true;
}
