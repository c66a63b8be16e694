/* The isocandela diagram. */
#include "base/maths.h"
#include "tools/plot/plots.h"

#include <stdio.h>

#define KEY_LINE_HEIGHT 18.0

static double candela_at(const void *beam, double h_deg, double v_deg)
{
    return plot_beam_cd(beam, (Angles){h_deg, v_deg});
}

static void place_on_chart(const void *chart, Angles at, double *x, double *y)
{
    *x = chart_x(chart, at.h_deg);
    *y = chart_y(chart, at.v_deg);
}

static Box draw_heading(cairo_t *cr, Box area, const char *title, const PlotBeam *beam)
{
    Peak peak = plot_beam_peak(beam);
    char subtitle[256];
    snprintf(subtitle, sizeof subtitle,
             "Luminous intensity. Peak %s cd at H %s°, V %s°; flux %s lm", figure_of(peak.cd).text,
             figure_of(peak.at.h_deg).text, figure_of(peak.at.v_deg).text,
             figure_of(distribution_flux_lm(beam->table)).text);
    return chart_begin(cr, area, title, subtitle);
}

/* Lines may be too short for a label, or too close together, so chosen levels are listed too. */
static void list_levels(const Chart *chart, double y, const Levels *levels, double peak_cd)
{
    Buffer words = {0};
    buffer_add_text(&words, "Contours in cd");
    for (size_t i = 0; i < levels->count; i++) {
        buffer_printf(&words, "%s %s%s", i == 0 ? ":" : ";", figure_of(levels->values[i]).text,
                      levels->values[i] > peak_cd ? " (not reached)" : "");
    }
    canvas_text(chart->cr, chart->box.x, y,
                (TextStyle){TEXT_SIZE - 1, FAINT_INK, .widest = chart->box.width}, "%s",
                buffer_text(&words));
    buffer_free(&words);
}

static bool draw_map(Chart *chart, const Plot *plot, const PlotBeam *beam)
{
    Range scale = plot_candela_scale(plot, distribution_peak(beam->table).cd);
    const Levels *levels = &plot->levels;
    chart->has_linear_colours = plot->is_linear;
    chart->keeps_small_loops = levels->count > 0;
    bool ok = chart_map(chart, candela_at, beam, (Decades){scale.from, scale.to}, "cd",
                        levels->count > 0 ? levels->values : NULL, levels->count);
    chart_axes(chart, H_AXIS_LABEL, V_AXIS_LABEL, COLOUR_WHITE);
    return ok;
}

static bool draw_map_with_tests(Chart *chart, const Plot *plot, const PlotBeam *beam, double key_y)
{
    cairo_t *cr = chart->cr;
    TestMarks marks = {plot->rules, plot->check, place_on_chart,
                       chart,       chart->box,  plot->names_only_failures};
    chart->keep_clear = test_marks_room(cr, &marks);
    bool ok = draw_map(chart, plot, beam);
    test_marks_draw(cr, &marks);
    test_marks_key(cr, &marks, key_y);
    free(chart->keep_clear.items);
    return ok;
}

bool plot_candela(cairo_t *cr, Box area, const Plot *plot)
{
    PlotBeam beam = plot_beam(plot, 0);
    bool lists_levels = plot->levels.count > 0;
    area.height -= KEY_LINE_HEIGHT * (lists_levels + (plot->rules != NULL));
    double key_y = area.y + area.height + 2;
    Chart chart = plot_angle_chart(cr, draw_heading(cr, area, plot->title, &beam), plot);
    if (lists_levels) {
        list_levels(&chart, key_y, &plot->levels, distribution_peak(beam.table).cd);
        key_y += KEY_LINE_HEIGHT;
    }
    return plot->rules ? draw_map_with_tests(&chart, plot, &beam, key_y)
                       : draw_map(&chart, plot, &beam);
}
