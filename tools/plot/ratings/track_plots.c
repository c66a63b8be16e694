#include "base/maths.h"
#include "tools/plot/plots.h"
#include "tools/plot/ratings/rating_plots.h"

#include <stdio.h>

#define CURVE_COLOUR ((Colour){0, 0.45, 0.7})
#define LEAST_LX 0.01

static void draw_limits(const Chart *chart, const TrackScenario *scenario)
{
    cairo_t *cr = chart->cr;
    for (int i = 0; i < TRACK_INTERVALS && track_interval_starts_m[i] < scenario->farthest_m; i++) {
        double y = chart_y(chart, track_limit_lx(scenario, i));
        cairo_line_to(cr, chart_x(chart, track_interval_starts_m[i]), y);
        cairo_line_to(
            cr, chart_x(chart, fmin(track_interval_starts_m[i + 1], scenario->farthest_m)), y);
    }
    canvas_colour(cr, INK, 1);
    cairo_set_line_width(cr, 2.2);
    cairo_stroke(cr);
}

static void draw_readings(const Chart *chart, const TrackScenario *scenario,
                          const TrackResult *result)
{
    cairo_t *cr = chart->cr;
    int nearest_m = (int)track_interval_starts_m[0];
    canvas_colour(cr, CURVE_COLOUR, 1);
    cairo_set_line_width(cr, 1.5);
    for (int metre = nearest_m; metre < scenario->farthest_m; metre++) {
        if (result->counted_lx[metre] > 0 || result->ignored_lx[metre] == 0) {
            double y = chart_y(chart, fmax(result->counted_lx[metre], LEAST_LX));
            cairo_line_to(cr, chart_x(chart, metre), y);
            cairo_line_to(cr, chart_x(chart, metre + 1), y);
        }
    }
    cairo_stroke(cr);
    cairo_set_line_width(cr, 1);
    for (int metre = nearest_m; metre < scenario->farthest_m; metre++) {
        if (result->ignored_lx[metre] > 0) {
            cairo_arc(cr, chart_x(chart, metre + 0.5), chart_y(chart, result->ignored_lx[metre]),
                      2.5, 0, 2 * PI);
            cairo_stroke(cr);
        }
    }
}

static void draw_scenario(cairo_t *cr, Box area, size_t number, const TrackResult *result)
{
    const TrackScenario *scenario = &track_scenarios[number];
    double most_lx = track_limit_lx(scenario, 0);
    for (size_t metre = 0; metre <= TRACK_FARTHEST_M; metre++) {
        most_lx = fmax(most_lx, fmax(result->counted_lx[metre], result->ignored_lx[metre]));
    }
    char title[80];
    snprintf(title, sizeof title, "%zu %s", number + 1, scenario->name);
    const char *subtitle = track_result_passes(result) ? "Pass. Black: limit. Blue: worst"
                           : result->conduct.cycles_below_low > 0
                               ? "FAIL: below the low beam. Black: limit. Blue: worst"
                               : "FAIL. Black: limit. Blue: worst";
    Chart chart = {cr,
                   chart_begin_wide(cr, area, title, subtitle),
                   {0, 10 * ceil(scenario->farthest_m / 10)},
                   {LEAST_LX, pow(10, ceil(log10(1.2 * most_lx)))},
                   true};
    chart_axes(&chart, "Metres to the photometer", "Lux", INK);
    draw_limits(&chart, scenario);
    draw_readings(&chart, scenario, result);
}

bool track_plots_write(Document *document, const Rating *rating)
{
    Box area = {0};
    size_t drawn = 0;
    for (size_t i = 0; i < TRACK_SCENARIOS; i++) {
        if (rating->track[i].run_count == 0) {
            continue;
        }
        if (drawn % 2 == 0) {
            area = document_begin_plot(document, 250);
        }
        draw_scenario(document->page.cr,
                      (Box){area.x + area.width / 2 * (double)(drawn % 2), area.y, area.width / 2,
                            area.height},
                      i, &rating->track[i]);
        if (++drawn % 2 == 0) {
            document_end_plot(document);
        }
    }
    if (drawn % 2) {
        document_end_plot(document);
    }
    return true;
}
