#include "tools/plot/ratings/trip_plot.h"

#include "tools/lab/drive/trip/trip_words.h"
#include "tools/plot/curves.h"
#include "tools/plot/footnote.h"

#include <stdio.h>

#define HEADING_HEIGHT 56.0
#define CHART_HEIGHT 292.0
#define CONDUCT_HEIGHT 220.0 /* of each of its two charts */
#define LEAST_LX 0.01
#define OVER_COLOUR ((Colour){0.84, 0.37, 0})
#define EXCUSED_COLOUR ((Colour){0.55, 0.55, 0.55})

/* The axis is the way driven, or the time for a car that hardly moves. */
static bool is_by_distance(const Trip *trip)
{
    return trip->last.travelled_m - trip->whole.place.travelled_m >= 10;
}

static double along(const Trip *trip, TripPlace place)
{
    return is_by_distance(trip) ? place.travelled_m : place.time_s;
}

static Chart begin_chart(cairo_t *cr, Box area, const Trip *trip, const char *title,
                         const char *subtitle)
{
    double from = along(trip, trip->whole.place);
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

static void draw_dot(const Chart *chart, double x, double y, Colour colour)
{
    canvas_colour(chart->cr, colour, 1);
    cairo_arc(chart->cr, chart_x(chart, x), chart_y(chart, y), 2.5, 0, 2 * PI);
    cairo_fill(chart->cr);
}

static void mark_readings_over_limit(const Chart *chart, const Trip *trip)
{
    for (size_t i = 0; i < trip->samples.count; i++) {
        TripGlare worst = trip->samples.items[i].worst;
        if (worst.reading.lx > worst.reading.limit_lx) {
            draw_dot(chart, along(trip, worst.place), worst.reading.lx, EXCUSED_COLOUR);
        }
    }
    for (size_t i = 0; i < trip->samples.count; i++) {
        TripGlare excess = trip->samples.items[i].excess;
        if (glare_excess_lx(excess.reading) > 0) {
            draw_dot(chart, along(trip, excess.place), excess.reading.lx, OVER_COLOUR);
        }
    }
}

static void describe_glare_chart(Buffer *out, const Trip *trip)
{
    if (!trip_has_met_anyone(trip)) {
        buffer_add_text(out, "Not judged: no driver came to a distance that has a limit.");
        return;
    }
    buffer_add_text(out,
                    "Blue: the driver or mirror that is worst off. Black: its limit in FMVSS 108.");
    if (trip->cycles_over_limit > trip->cycles_in_excess) {
        buffer_add_text(out, " Grey: over it, as with the low beam.");
    }
    if (trip->cycles_in_excess > 0) {
        buffer_add_text(out, " Orange: in excess.");
    }
}

static void draw_glare(cairo_t *cr, Box area, const Trip *trip)
{
    Buffer subtitle = {0};
    describe_glare_chart(&subtitle, trip);
    Chart chart = begin_chart(cr, area, trip, "Glare", subtitle.failed ? "" : subtitle.items);
    buffer_free(&subtitle);
    double most_lx = 1;
    for (size_t i = 0; i < trip->samples.count; i++) {
        const TripSample *sample = &trip->samples.items[i];
        most_lx = fmax(most_lx, fmax(sample->worst.reading.lx, sample->worst.reading.limit_lx));
        most_lx = fmax(most_lx, sample->excess.reading.lx);
    }
    chart.y = (Range){LEAST_LX, pow(10, ceil(log10(1.2 * most_lx)))};
    chart.y_is_logarithmic = true;
    chart_axes(&chart, axis_label(trip), "Glare, lux", INK);
    for (size_t i = 0; i < trip->samples.count; i++) {
        TripGlare worst = trip->samples.items[i].worst;
        extend_curve(&chart, along(trip, worst.place), worst.reading.limit_lx);
    }
    canvas_colour(cr, INK, 1);
    cairo_set_line_width(cr, 1.2);
    cairo_stroke(cr);
    for (size_t i = 0; i < trip->samples.count; i++) {
        TripGlare worst = trip->samples.items[i].worst;
        extend_curve(&chart, along(trip, worst.place), worst.reading.lx);
    }
    curve_stroke(&chart, 0);
    mark_readings_over_limit(&chart, trip);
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

static void draw_kept_flux(cairo_t *cr, Box area, const Trip *trip)
{
    bool is_below_low = trip->whole.conduct.cycles_below_low > 0;
    Chart chart = begin_chart(cr, area, trip, "Kept flux",
                              is_below_low ? "Of the high beam, away from all vehicles. Orange: "
                                             "somewhere below the low beam."
                                           : "Of the high beam, away from all vehicles");
    double most_percent = 100;
    for (size_t i = 0; i < trip->samples.count; i++) {
        most_percent =
            fmax(most_percent, 100 * conduct_least_kept_flux(&trip->samples.items[i].conduct));
    }
    chart.y = (Range){0, 1.1 * most_percent};
    chart_axes(&chart, axis_label(trip), "Percent", INK);
    for (size_t i = 0; i < trip->samples.count; i++) {
        const TripSample *sample = &trip->samples.items[i];
        extend_curve(&chart, along(trip, sample->place),
                     100 * conduct_least_kept_flux(&sample->conduct));
    }
    curve_stroke(&chart, 0);
    for (size_t i = 0; i < trip->samples.count; i++) {
        const TripSample *sample = &trip->samples.items[i];
        if (sample->conduct.cycles_below_low > 0 && sample->conduct.controlled_cycles > 0) {
            draw_dot(&chart, along(trip, sample->place),
                     100 * conduct_least_kept_flux(&sample->conduct), OVER_COLOUR);
        }
    }
}

static void draw_flicker(cairo_t *cr, Box area, const Trip *trip)
{
    Chart chart = begin_chart(cr, area, trip, "Flicker",
                              "In the direction whose light reversed most within the last second");
    chart.y = (Range){0, 10 * ceil((trip->whole.conduct.flicker.reversals_per_s + 1) / 10.0)};
    chart_axes(&chart, axis_label(trip), "Reversals", INK);
    for (size_t i = 0; i < trip->samples.count; i++) {
        const TripSample *sample = &trip->samples.items[i];
        extend_curve(&chart, along(trip, sample->place), sample->conduct.flicker.reversals_per_s);
    }
    curve_stroke(&chart, 0);
}

/* The title and the verdict. Gives the height that they take. */
static double draw_heading(cairo_t *cr, const Trip *trip, const char *title)
{
    Buffer verdict = {0};
    if (trip_passes(trip) && !trip_has_met_anyone(trip)) {
        buffer_add_text(&verdict, "No verdict on glare");
        trip_doubts_as_text(&verdict, trip, "since");
    } else {
        buffer_add_text(&verdict, "Verdict: ");
        trip_verdict_as_text(&verdict, trip);
    }
    chart_begin_wide(cr, (Box){0, 0, PLOT_WIDTH, CHART_HEIGHT}, title,
                     verdict.failed ? "" : verdict.items);
    buffer_free(&verdict);
    return HEADING_HEIGHT;
}

bool trip_plot_write(const char *path, const Trip *trip, const char *title,
                     const Histories *histories, lid_error *error)
{
    double conduct_height = trip->whole.conduct.controlled_cycles > 0 ? CONDUCT_HEIGHT : 0;
    double height = HEADING_HEIGHT + 2 * CHART_HEIGHT + 2 * conduct_height;
    Page page = {0};
    bool ok = page_begin(&page, path, PLOT_WIDTH, height, error);
    if (ok) {
        Box area = footnote_write(page.cr, (Box){0, 0, PLOT_WIDTH, height}, histories);
        double top = draw_heading(page.cr, trip, title);
        double half = (area.height - top) / 2 - conduct_height;
        draw_glare(page.cr, (Box){0, top, PLOT_WIDTH, half}, trip);
        draw_reach(page.cr, (Box){0, top + half, PLOT_WIDTH, half}, trip);
        if (conduct_height > 0) {
            top += 2 * half;
            draw_kept_flux(page.cr, (Box){0, top, PLOT_WIDTH, conduct_height}, trip);
            draw_flicker(page.cr, (Box){0, top + conduct_height, PLOT_WIDTH, conduct_height}, trip);
        }
    }
    return page_finish(&page, ok, error);
}
