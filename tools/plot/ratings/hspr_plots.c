#include "base/maths.h"
#include "tools/plot/ratings/rating_plots.h"

#include <stdio.h>

#define PLOT_AREA_HEIGHT 340.0

static GroundPlace from_above(RoadPlace place)
{
    return (GroundPlace){place.ahead_m, -place.right_m};
}

/* Where the line that was searched begins. */
static GroundPlace line_start(const HsprCriterion *criterion, RoadPlace mark)
{
    if (criterion->kind == HSPR_RANGE) {
        return (GroundPlace){0, mark.ahead_m * tan(radians(criterion->turn_deg)) - mark.right_m};
    }
    return (GroundPlace){criterion->kind == HSPR_WIDTH ? mark.ahead_m : 0, 0};
}

static bool is_shown(const HsprCriterion *criterion, bool shows_widths)
{
    return shows_widths ? criterion->kind == HSPR_WIDTH
                        : criterion->kind == HSPR_RANGE || criterion->kind == HSPR_RAY;
}

static void draw_lines(const Chart *chart, const HsprCriterion *criterion, const HsprValue *value)
{
    for (const RoadPlace *mark = value->marks; mark < value->marks + value->mark_count; mark++) {
        GroundPlace start = line_start(criterion, *mark);
        cairo_move_to(chart->cr, chart_x(chart, start.ahead_m), chart_y(chart, start.left_m));
        cairo_line_to(chart->cr, chart_x(chart, mark->ahead_m), chart_y(chart, -mark->right_m));
    }
    road_map_stroke(chart);
}

static void draw_marks(Chart *chart, const HsprCriterion *criterion, const HsprValue *value)
{
    const RoadPlace *farthest = value->marks;
    for (const RoadPlace *mark = value->marks; mark < value->marks + value->mark_count; mark++) {
        road_map_dot(chart, from_above(*mark));
        farthest = mark->ahead_m > farthest->ahead_m ? mark : farthest;
    }
    /* From above, three of the rays lie on one line, so their labels go above and below it. */
    double rise =
        criterion->kind == HSPR_RAY && criterion->up_m != 0 ? copysign(12, criterion->up_m) : 0;
    char text[64];
    snprintf(text, sizeof text, "%.*s: %s%.1f m", (int)strcspn(criterion->name, ","),
             criterion->name, criterion->kind == HSPR_RAY ? "" : "mean ", value->value);
    if (value->mark_count > 0) {
        road_map_label(chart, from_above(*farthest), rise, text);
    }
}

static void fit_ranges(Chart *chart, const HsprResult *result, bool shows_widths)
{
    double ahead_m = shows_widths ? 25 : 50;
    double aside_m = 10;
    for (size_t i = 0; i < result->scheme->count; i++) {
        const HsprValue *value = &result->values[i];
        for (size_t k = 0;
             is_shown(&result->scheme->criteria[i], shows_widths) && k < value->mark_count; k++) {
            ahead_m = fmax(ahead_m, value->marks[k].ahead_m);
            aside_m = fmax(aside_m, fabs(value->marks[k].right_m));
        }
    }
    chart->x = (Range){0, 10 * ceil(1.35 * ahead_m / 10)};
    chart->y = (Range){-5 * ceil(1.15 * aside_m / 5), 5 * ceil(1.15 * aside_m / 5)};
}

static bool write_plot(Document *document, const RatedBeam *beam, RatedRole role, bool shows_widths)
{
    static const char *const titles[RATED_ROLE_COUNT][2] = {
        {"Low beam: range", "Low beam: width"}, {"High beam: range", "High beam: width"}};
    const HsprResult *result = &beam->hspr;
    double up_m = role == RATED_LOW ? 0 : REACH_HEIGHT_M;
    char subtitle[200];
    snprintf(subtitle, sizeof subtitle,
             "Lux facing the car, %g m above the road. Dots mark the places found, each at its "
             "zone's own height",
             up_m);
    cairo_t *cr = document->page.cr;
    Box area = document_begin_plot(document, PLOT_AREA_HEIGHT);
    Chart chart = {cr, chart_begin(cr, area, titles[role][shows_widths], subtitle)};
    fit_ranges(&chart, result, shows_widths);
    bool ok = road_map_paint(&chart, &beam->pair, up_m);
    const HsprScheme *scheme = result->scheme;
    for (size_t i = 0; i < scheme->count; i++) {
        if (is_shown(&scheme->criteria[i], shows_widths)) {
            draw_lines(&chart, &scheme->criteria[i], &result->values[i]);
        }
    }
    for (size_t i = 0; i < scheme->count; i++) {
        if (is_shown(&scheme->criteria[i], shows_widths)) {
            draw_marks(&chart, &scheme->criteria[i], &result->values[i]);
        }
    }
    free(chart.keep_clear.items);
    document_end_plot(document);
    return ok;
}

bool hspr_plots_write(Document *document, const Rating *rating)
{
    bool ok = true;
    for (RatedRole role = 0; ok && role < RATED_ROLE_COUNT; role++) {
        const RatedBeam *beam = &rating->beams[role];
        ok = !beam->pair.left ||
             (write_plot(document, beam, role, false) && write_plot(document, beam, role, true));
    }
    return ok;
}
