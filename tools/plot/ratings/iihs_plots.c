#include "base/maths.h"
#include "tools/plot/ratings/rating_plots.h"

#include <stdio.h>

static void trace_edge(const Chart *chart, const IihsApproach *approach, size_t edge,
                       double length_m)
{
    const int pieces = 60;
    cairo_new_sub_path(chart->cr);
    for (int i = 0; i <= pieces; i++) {
        GroundPlace at =
            iihs_place(approach, length_m * i / pieces, iihs_edge_left_m(approach, edge));
        cairo_line_to(chart->cr, chart_x(chart, at.ahead_m), chart_y(chart, at.left_m));
    }
}

static void draw_approach(Chart *chart, const IihsApproach *approach, const IihsVisibility *seen)
{
    size_t shorter = seen->edge_m[1] < seen->edge_m[0];
    for (size_t edge = 0; edge < IIHS_EDGES; edge++) {
        if (approach->radius_m == 0 || edge == shorter) {
            GroundPlace end =
                iihs_place(approach, seen->edge_m[edge], iihs_edge_left_m(approach, edge));
            trace_edge(chart, approach, edge, seen->edge_m[edge]);
            road_map_stroke(chart);
            road_map_dot(chart, end);
            char text[48];
            snprintf(text, sizeof text, "%s: %.0f m", approach->name, seen->edge_m[edge]);
            road_map_label(chart, end, 0, text);
        }
    }
}

static bool write_road(Document *document, const RatedBeam *beam, const char *title)
{
    cairo_t *cr = document->page.cr;
    Box area = document_begin_plot(document, 440);
    Chart chart = {cr, chart_begin(cr, area, title,
                                   "Lux facing the car, 0.25 m above the road. Each line is the "
                                   "edge that counts, as far as 5 lx holds")};
    double ahead_m = 50;
    double aside_m = 12;
    for (size_t i = 0; i < (size_t)IIHS_APPROACHES * IIHS_EDGES; i++) {
        const IihsApproach *approach = &iihs_approaches[i / IIHS_EDGES];
        GroundPlace end =
            iihs_place(approach, beam->visibility[i / IIHS_EDGES].edge_m[i % IIHS_EDGES], 0);
        ahead_m = fmax(ahead_m, end.ahead_m);
        aside_m = fmax(aside_m, fabs(end.left_m));
    }
    chart.x = (Range){0, 10 * ceil(1.3 * ahead_m / 10)};
    chart.y = (Range){-5 * ceil(1.15 * aside_m / 5), 5 * ceil(1.15 * aside_m / 5)};
    bool ok = road_map_paint(&chart, &beam->pair, REACH_HEIGHT_M);
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        draw_approach(&chart, &iihs_approaches[i], &beam->visibility[i]);
    }
    free(chart.keep_clear.items);
    document_end_plot(document);
    return ok;
}

/* Left curves are blue and right ones orange, which the colour-blind tell apart. Tight ones are
 * dashed. */
static void set_pen(cairo_t *cr, const IihsApproach *approach)
{
    const double dashes[] = {6, 3};
    Colour of_curve = approach->radius_m > 0 ? (Colour){0, 0.45, 0.7} : (Colour){0.84, 0.37, 0};
    canvas_colour(cr, approach->radius_m == 0 ? INK : of_curve, 1);
    cairo_set_dash(cr, dashes, approach->radius_m != 0 && fabs(approach->radius_m) < 200 ? 2 : 0,
                   0);
    cairo_set_line_width(cr, 1.6);
}

static void write_glare(Document *document, const Rating *rating)
{
    cairo_t *cr = document->page.cr;
    Box area = document_begin_plot(document, 340);
    double most_lx = IIHS_MOST_CLOSE_GLARE_LX;
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        most_lx =
            fmax(most_lx, fmax(rating->glare[i].worst_close_lx, rating->glare[i].worst_far_lx));
    }
    Chart chart = {cr,
                   chart_begin(cr, area, "Low beam: glare",
                               "In the middle of the oncoming lane, 1.1 m above the road"),
                   {0, IIHS_FARTHEST_GLARE_M},
                   {0.01, pow(10, ceil(log10(most_lx)))},
                   true};
    chart_axes(&chart, "Metres along the road", "Lux", INK);
    cairo_save(cr);
    canvas_clip(cr, chart.box);
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        const IihsApproach *approach = &iihs_approaches[i];
        set_pen(cr, approach);
        for (int metres = IIHS_NEAREST_GLARE_M; metres <= approach->farthest_glare_m; metres++) {
            cairo_line_to(cr, chart_x(&chart, metres),
                          chart_y(&chart, fmax(rating->glare[i].lx[metres], 1e-3)));
        }
        cairo_stroke(cr);
        double key_x = chart.box.x + chart.box.width - 160;
        double key_y = chart.box.y + 14 + 15 * (double)i;
        canvas_line(cr, key_x, key_y, key_x + 26, key_y);
        canvas_text(cr, key_x + 32, key_y, (TextStyle){TEXT_SIZE, INK}, "%s", approach->name);
    }
    cairo_restore(cr);
    document_end_plot(document);
}

bool iihs_plots_write(Document *document, const Rating *rating)
{
    const RatedBeam *low = &rating->beams[RATED_LOW];
    const RatedBeam *high = &rating->beams[RATED_HIGH];
    bool ok = (!low->pair.left || write_road(document, low, "Low beam: the five approaches")) &&
              (!high->pair.left || write_road(document, high, "High beam: the five approaches"));
    if (low->pair.left) {
        write_glare(document, rating);
    }
    return ok;
}
