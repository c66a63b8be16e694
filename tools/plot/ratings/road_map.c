#include "base/maths.h"
#include "tools/plot/ratings/rating_plots.h"

typedef struct Plane {
    const LampPair *pair;
    double up_m;
} Plane;

static double lux_at(const void *context, double ahead_m, double left_m)
{
    const Plane *plane = context;
    return pair_facing_lx(plane->pair, ahead_m, left_m, plane->up_m);
}

bool road_map_paint(const Chart *chart, const LampPair *pair, double up_m)
{
    bool ok = chart_map(chart, lux_at, &(Plane){pair, up_m}, (Decades){0.1, 1000}, UPRIGHT_LUX,
                        reach_levels_lx, REACH_LEVELS);
    chart_axes(chart, "Metres ahead", "Metres to the left", COLOUR_WHITE);
    return ok;
}

void road_map_stroke(const Chart *chart)
{
    cairo_t *cr = chart->cr;
    cairo_path_t *path = cairo_copy_path(cr);
    cairo_new_path(cr);
    cairo_save(cr);
    canvas_clip(cr, chart->box);
    cairo_append_path(cr, path);
    canvas_colour(cr, COLOUR_BLACK, 0.7);
    cairo_set_line_width(cr, 2.6);
    cairo_stroke_preserve(cr);
    canvas_colour(cr, ZONE_COLOUR, 1);
    cairo_set_line_width(cr, 1.2);
    cairo_stroke(cr);
    cairo_restore(cr);
    cairo_path_destroy(path);
}

void road_map_dot(const Chart *chart, GroundPlace at)
{
    cairo_t *cr = chart->cr;
    cairo_new_path(cr);
    cairo_arc(cr, chart_x(chart, at.ahead_m), chart_y(chart, at.left_m), 3.2, 0, 2 * PI);
    canvas_colour(cr, COLOUR_WHITE, 1);
    cairo_fill_preserve(cr);
    canvas_colour(cr, COLOUR_BLACK, 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

void road_map_label(Chart *chart, GroundPlace at, double rise, const char *text)
{
    enum {
        MOST_TRIES = 9
    };
    const double gap = 8;
    TextStyle style = {TEXT_SIZE + 1, ZONE_COLOUR, ALIGN_LEFT, true, .halo = &COLOUR_BLACK};
    Box chart_box = chart->box;
    Box box = {.width = canvas_text_width(chart->cr, style, text), .height = style.size + 3};
    double dot_x = chart_x(chart, at.ahead_m);
    double dot_y = chart_y(chart, at.left_m);
    box.x = fmin(dot_x + 2 * gap, chart_box.x + chart_box.width - box.width - gap);
    /* Away from the middle of the road, a line at a time. */
    for (int tries = 0; tries == 0 || (tries < MOST_TRIES && boxes_meet(&chart->keep_clear, box));
         tries++) {
        double y = dot_y - rise - copysign(tries * box.height, at.left_m);
        box.y = CLAMP(y, chart_box.y + gap, chart_box.y + chart_box.height - gap) - box.height / 2;
    }
    (void)LIST_PUSH(chart->keep_clear, box); /* without it, a later label may overlap this one */
    if (box.x > dot_x + gap) {
        canvas_colour(chart->cr, COLOUR_WHITE, 0.9);
        cairo_set_line_width(chart->cr, 0.6);
        canvas_line(chart->cr, dot_x, dot_y, box.x - 2, box.y + box.height / 2);
    }
    canvas_text(chart->cr, box.x, box.y + box.height / 2, style, "%s", text);
}
