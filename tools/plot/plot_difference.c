/* Where a second beam is brighter or darker than the first. */
#include "base/maths.h"
#include "tools/plot/plots.h"

#include <stdio.h>

typedef struct Beams {
    const Distribution *first, *second;
    double least_cd; /* where the first beam is darker than this, the change is taken as a share of
                        this, to hide noise */
} Beams;

static double change_percent(const void *context, double h_deg, double v_deg)
{
    const Beams *beams = context;
    Angles at = {h_deg, v_deg};
    if (!distribution_covers(beams->first, at) && !distribution_covers(beams->second, at)) {
        return NAN;
    }
    double first_cd = distribution_cd(beams->first, at);
    return 100 * (distribution_cd(beams->second, at) - first_cd) / fmax(first_cd, beams->least_cd);
}

static Colour change_colour(const void *full_percent, double percent)
{
    return colour_scale_signed(percent / *(const double *)full_percent);
}

static void draw_bar(const Chart *chart, double full_percent)
{
    enum {
        BANDS = 100
    };
    Box bar = chart_bar_box(chart);
    for (int i = 0; i < BANDS; i++) {
        double top = bar.height * i / BANDS;
        canvas_fill(chart->cr, (Box){bar.x, bar.y + top, bar.width, bar.height - top},
                    colour_scale_signed(1 - 2 * (i + 0.5) / BANDS), 1);
    }
    for (int i = -2; i <= 2; i++) {
        canvas_text(chart->cr, bar.x + bar.width + 6, bar.y + bar.height * (2 - i) / 4,
                    (TextStyle){TEXT_SIZE, INK}, "%s%s %%", i > 0 ? "+" : "",
                    figure_of(full_percent * i / 2).text);
    }
}

bool plot_difference(cairo_t *cr, Box area, const Plot *plot)
{
    Beams beams = {plot->lamps.left, plot->lamps.right,
                   distribution_peak(plot->lamps.left).cd / 200 + 1e-6};
    char subtitle[200];
    snprintf(subtitle, sizeof subtitle,
             "Red where the second is brighter, as a share of the first, or of %s cd where that is "
             "darker",
             figure_of(beams.least_cd).text);
    Chart chart = plot_angle_chart(cr, chart_begin(cr, area, plot->title, subtitle), plot);
    Field field = chart_sample(&chart, change_percent, &beams);
    if (!field.values) {
        return false;
    }
    double full_percent = 1;
    for (int i = 0; i < field.width * field.height; i++) {
        full_percent = fmax(full_percent, fabsf(field.values[i]));
    }
    full_percent = fmin(round_step(full_percent), 100);
    chart_paint(&chart, field, change_colour, &full_percent);
    chart_axes(&chart, H_AXIS_LABEL, V_AXIS_LABEL, FAINT_INK);
    draw_bar(&chart, full_percent);
    free(field.values);
    return true;
}
