/* The bird's-eye isolux plot of a pair of lamps, with their reach below it. */
#include "tools/plot/plot_road.h"

#include "base/maths.h"

#include <stdio.h>

#define TABLE_HEIGHT 84.0

double road_plot_lx(const void *lamp_pair, double ahead_m, double left_m)
{
    return pair_facing_lx(lamp_pair, ahead_m, left_m, REACH_HEIGHT_M);
}

Range road_plot_ahead_m(const Reach *reach)
{
    const double spare_share = 0.3;
    const double step_m = 20;
    double farthest_m = 0;
    for (size_t line = 0; line < REACH_LINE_COUNT; line++) {
        farthest_m = fmax(farthest_m, reach->distance_m[0][line]);
    }
    return (Range){0, step_m * (ceil((1 + spare_share) * farthest_m / step_m) + 1)};
}

static void draw_lanes(const Chart *chart)
{
    const double dashes[] = {6, 6};
    cairo_t *cr = chart->cr;
    cairo_save(cr);
    canvas_colour(cr, (Colour){0.55, 0.85, 1}, 0.9);
    cairo_set_line_width(cr, 0.9);
    for (int line = 0; line < 3; line++) {
        double y = chart_y(chart, RIGHT_EDGE_M + line * LANE_WIDTH_M);
        cairo_set_dash(cr, dashes, line == 1 ? 2 : 0, 0);
        canvas_line(cr, chart->box.x, y, chart->box.x + chart->box.width, y);
    }
    cairo_restore(cr);
}

static void draw_reach(cairo_t *cr, Box table, const Reach *reach)
{
    static const char *const lines[REACH_LINE_COUNT] = {"Left edge", "Our lane", "Right edge"};
    const double row_height = 16;
    double column = table.width / 9.6;
    TextStyle heading = {TEXT_SIZE - 1, FAINT_INK, ALIGN_RIGHT};
    TextStyle figure = {TEXT_SIZE, INK, ALIGN_RIGHT};
    canvas_text(cr, table.x, table.y, (TextStyle){TEXT_SIZE, INK, .bold = true}, "Reach");
    for (size_t i = 0; i < 3; i++) {
        double reach_x = table.x + (1.5 + (double)i) * column;
        double width_x = table.x + (4.9 + 1.1 * (double)i) * column;
        canvas_text(cr, reach_x, table.y, heading, "%s", lines[i]);
        canvas_text(cr, width_x, table.y, heading, "%s %g m", i ? "at" : "Width at",
                    width_distances_m[i]);
        canvas_text(cr, table.x, table.y + (double)(i + 1) * row_height,
                    (TextStyle){TEXT_SIZE, INK}, "%g lx", reach_levels_lx[i]);
        for (size_t level = 0; level < REACH_LEVELS; level++) {
            double y = table.y + (double)(level + 1) * row_height;
            canvas_text(cr, reach_x, y, figure, "%.0f m", reach->distance_m[level][i]);
            canvas_text(cr, width_x, y, figure, "%.1f m", reach->width_m[level][i]);
        }
    }
    double right = table.x + table.width;
    canvas_text(cr, right, table.y, heading, "Glare, oncoming lane");
    for (size_t i = 0; i < 3; i++) {
        canvas_text(cr, right, table.y + (double)(i + 1) * row_height, figure, "%s lx at %g m",
                    figure_of(reach->glare_lx[i]).text, glare_distances_m[i]);
    }
}

/* A lamp that was aimed is turned as a whole. The copy shares the table's values. */
static Distribution turned_by(const Distribution *beam, Angles moved)
{
    Distribution turned = *beam;
    if (moved.h_deg != 0 || moved.v_deg != 0) {
        turned.orientation = orientation_then(beam->orientation, orientation_aimed(moved, 0));
    }
    return turned;
}

static bool draw_map(Chart *chart, const Plot *plot, const LampPair *lamps)
{
    static const double usual_lx[] = {1, 3, 5, 10, 30, 100};
    /* Close to the car there are hundreds of lux, which would leave a linear scale all dark. */
    const Range linear_lx = {0, 30};
    const Range logarithmic_lx = {0.1, 1000};
    Range scale = range_or(plot->scale, plot->is_linear ? linear_lx : logarithmic_lx);
    bool is_chosen = plot->levels.count > 0;
    chart->has_linear_colours = plot->is_linear;
    chart->keeps_small_loops = is_chosen;
    return chart_map(chart, road_plot_lx, lamps, (Decades){scale.from, scale.to}, UPRIGHT_LUX,
                     is_chosen ? plot->levels.values : usual_lx,
                     is_chosen ? plot->levels.count : COUNT_OF(usual_lx));
}

bool plot_road(cairo_t *cr, Box area, const Plot *plot)
{
    Distribution left = turned_by(plot->lamps.left, plot->moved[0]);
    Distribution right = turned_by(plot->lamps.right, plot->moved[1]);
    LampPair lamps = {&left, &right, plot->lamps.height_m, plot->lamps.spacing_m};
    Reach reach = reach_measure(&lamps);
    char subtitle[200];
    snprintf(
        subtitle, sizeof subtitle,
        "Lux on an upright plane that faces the car, %g m above the road. Two lamps, %g m high "
        "and %g m apart",
        REACH_HEIGHT_M, plot->lamps.height_m, plot->lamps.spacing_m);
    area.height -= TABLE_HEIGHT;
    Chart chart = {cr, chart_begin(cr, area, plot->title, subtitle), plot->ahead_m};
    if (chart.x.to <= chart.x.from) {
        chart.x = road_plot_ahead_m(&reach);
    }
    double half_width_m =
        fmax((chart.x.to - chart.x.from) / 2 * chart.box.height / chart.box.width, 8);
    chart.y = (Range){-half_width_m, half_width_m};
    bool ok = draw_map(&chart, plot, &lamps);
    chart_axes(&chart, "Metres ahead", "Metres to the left", COLOUR_WHITE);
    draw_lanes(&chart);
    draw_reach(cr, (Box){chart.box.x, area.y + area.height + 12, chart.box.width, TABLE_HEIGHT},
               &reach);
    return ok;
}
