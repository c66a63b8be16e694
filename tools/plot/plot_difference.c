/* Where a second beam is brighter or darker than the first, as their ratio. Twice and half are
 * equally strong colours, and the scale suits the beams: from a per cent to a hundred times. */
#include "base/maths.h"
#include "tools/plot/plots.h"

#include <stdio.h>
#include <stdlib.h>

#define SHOWN_SHARE 0.98 /* of the picture that lies inside the scale */

typedef struct Beams {
    const Distribution *first, *second;
    double least_cd; /* less light counts as this much, to hide noise */
} Beams;

static double log_ratio(const void *context, double h_deg, double v_deg)
{
    const Beams *beams = context;
    Angles at = {h_deg, v_deg};
    if (!distribution_covers(beams->first, at) || !distribution_covers(beams->second, at)) {
        return NAN;
    }
    return log(fmax(distribution_cd(beams->second, at), beams->least_cd) /
               fmax(distribution_cd(beams->first, at), beams->least_cd));
}

/* The ratio half way up the scale, which ends at its square. */
static double choose_half_scale(Field field)
{
    static const double ratios[] = {1.005, 1.01, 1.02, 1.05, 1.1, 1.2, 1.5, 2, 3, 5, 10};
    for (size_t k = 0; k + 1 < COUNT_OF(ratios); k++) {
        double end = 2 * log(ratios[k]);
        double changed_count = 0;
        double inside_count = 0;
        for (int i = 0; i < field.width * field.height; i++) {
            double size = fabsf(field.values[i]);
            changed_count += size > 0;
            inside_count += size > 0 && size <= end;
        }
        if (inside_count >= SHOWN_SHARE * changed_count) {
            return ratios[k];
        }
    }
    return ratios[COUNT_OF(ratios) - 1];
}

static Colour ratio_colour(const void *half_scale, double logarithm)
{
    return colour_scale_signed(logarithm / (2 * log(*(const double *)half_scale)));
}

static void draw_bar(const Chart *chart, double half_scale)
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
                    (TextStyle){TEXT_SIZE, INK}, "%s %.4g", i < 0 ? "÷" : "×",
                    pow(half_scale, abs(i)));
    }
}

bool plot_difference(cairo_t *cr, Box area, const Plot *plot)
{
    const LampPair *lamps = &plot->lamps;
    double peak_cd = fmin(distribution_peak(lamps->left).cd, distribution_peak(lamps->right).cd);
    Beams beams = {lamps->left, lamps->right, peak_cd / 500 + 1e-6};
    char subtitle[200];
    snprintf(subtitle, sizeof subtitle,
             "The second over the first: red where it is brighter, grey where either was not "
             "measured. Light under %s cd is ignored",
             figure_of(beams.least_cd).text);
    Chart chart = plot_angle_chart(cr, chart_begin(cr, area, plot->title, subtitle), plot);
    Field field = chart_sample(&chart, log_ratio, &beams);
    if (!field.values) {
        return false;
    }
    double half_scale = choose_half_scale(field);
    chart_paint(&chart, field, ratio_colour, &half_scale);
    chart_axes(&chart, H_AXIS_LABEL, V_AXIS_LABEL, FAINT_INK);
    draw_bar(&chart, half_scale);
    free(field.values);
    return true;
}
