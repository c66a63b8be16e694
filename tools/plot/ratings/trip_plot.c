#include "tools/plot/ratings/trip_plot.h"

#include "tools/plot/curves.h"
#include "tools/plot/footnote.h"

#include <stdio.h>

#define PLOT_PAGE_HEIGHT 640.0
#define LEAST_LX 0.01
#define OVER_COLOUR ((Colour){0.84, 0.37, 0})

/* The axis is the way driven, or the time for a car that hardly moves. */
static bool is_by_distance(const Trip *trip)
{
    return trip->last.travelled_m - trip->first.travelled_m >= 10;
}

static double along(const Trip *trip, TripPlace place)
{
    return is_by_distance(trip) ? place.travelled_m : place.time_s;
}

static Chart begin_chart(cairo_t *cr, Box area, const Trip *trip, const char *title,
                         const char *subtitle)
{
    double from = along(trip, trip->first);
    Chart chart = {cr,
                   chart_begin_wide(cr, area, title, subtitle),
                   {from, fmax(along(trip, trip->last), from + CYCLE_S)}};
    return chart;
}

static const char *axis_label(const Trip *trip)
{
    return is_by_distance(trip) ? "Metres driven" : "Seconds";
}

/* A value that is NaN leaves a gap. */
static void extend_curve(const Chart *chart, double x, double value)
{
    if (isnan(value)) {
        cairo_new_sub_path(chart->cr);
    } else {
        cairo_line_to(chart->cr, chart_x(chart, x), chart_y(chart, MAX(value, chart->y.from)));
    }
}

static void mark_excesses(const Chart *chart, const Trip *trip)
{
    canvas_colour(chart->cr, OVER_COLOUR, 1);
    for (size_t i = 0; i < trip->glare.count; i++) {
        TripGlare sample = trip->glare.items[i];
        if (sample.reading.lx > sample.reading.limit_lx) {
            cairo_arc(chart->cr, chart_x(chart, along(trip, sample.place)),
                      chart_y(chart, sample.reading.lx), 2.5, 0, 2 * PI);
            cairo_fill(chart->cr);
        }
    }
}

static void draw_glare(cairo_t *cr, Box area, const Trip *trip, const char *title)
{
    char subtitle[200];
    snprintf(subtitle, sizeof subtitle,
             "%s. Blue: the driver or mirror that is worst off. Black: its limit in FMVSS 108.%s",
             trip_passes(trip) ? "Pass" : "FAIL", trip_passes(trip) ? "" : " Dots: over it.");
    Chart chart = begin_chart(cr, area, trip, title, subtitle);
    double most_lx = 1;
    for (size_t i = 0; i < trip->glare.count; i++) {
        GlareReading reading = trip->glare.items[i].reading;
        most_lx = fmax(most_lx, fmax(reading.lx, reading.limit_lx));
    }
    chart.y = (Range){LEAST_LX, pow(10, ceil(log10(1.2 * most_lx)))};
    chart.y_is_logarithmic = true;
    chart_axes(&chart, axis_label(trip), "Glare, lux", INK);
    for (size_t i = 0; i < trip->glare.count; i++) {
        TripGlare sample = trip->glare.items[i];
        extend_curve(&chart, along(trip, sample.place), sample.reading.limit_lx);
    }
    canvas_colour(cr, INK, 1);
    cairo_set_line_width(cr, 1.2);
    cairo_stroke(cr);
    for (size_t i = 0; i < trip->glare.count; i++) {
        TripGlare sample = trip->glare.items[i];
        extend_curve(&chart, along(trip, sample.place), sample.reading.lx);
    }
    curve_stroke(&chart, 0);
    mark_excesses(&chart, trip);
}

static void draw_reach(cairo_t *cr, Box area, const Trip *trip)
{
    Chart chart = begin_chart(cr, area, trip, "The reach of 3 lx",
                              "Along the middle of our lane, 0.25 m above it");
    double most_m = 50;
    for (size_t i = 0; i < trip->reach.count; i++) {
        most_m = fmax(most_m, trip->reach.items[i].reach_m);
    }
    chart.y = (Range){0, 50 * ceil(1.05 * most_m / 50)};
    chart_axes(&chart, axis_label(trip), "Reach, metres", INK);
    for (size_t i = 0; i < trip->reach.count; i++) {
        TripReach sample = trip->reach.items[i];
        extend_curve(&chart, along(trip, sample.place), sample.reach_m);
    }
    curve_stroke(&chart, 0);
}

bool trip_plot_write(const char *path, const Trip *trip, const char *title,
                     const Histories *histories, lid_error *error)
{
    Page page = {0};
    bool ok = page_begin(&page, path, PLOT_WIDTH, PLOT_PAGE_HEIGHT, error);
    if (ok) {
        Box area = footnote_write(page.cr, (Box){0, 0, PLOT_WIDTH, PLOT_PAGE_HEIGHT}, histories);
        double half = area.height / 2;
        draw_glare(page.cr, (Box){0, 0, PLOT_WIDTH, half}, trip, title);
        draw_reach(page.cr, (Box){0, half, PLOT_WIDTH, half}, trip);
    }
    return page_finish(&page, ok, error);
}
