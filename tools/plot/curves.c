#include "tools/plot/curves.h"

#include "base/maths.h"

#define SAMPLE_LENGTH 30.0

enum {
    CUT_SAMPLES = 1800, /* finer than the pixels of a PNG */
    KEY_COLUMNS = 3
};

typedef struct CurveStyle {
    Colour colour;
    double dashes[4];
    int dash_count;
} CurveStyle;

/* The colours are those of Okabe and Ito (2008) for colour-blind readers, with grey in place of
 * their yellow, which is too pale on white. */
static const CurveStyle styles[MOST_PLOT_BEAMS] = {
    {{0, 0.447, 0.698}},
    {{0.835, 0.369, 0}, {7, 2.5}, 2},
    {{0, 0, 0}, {1.6, 2}, 2},
    {{0, 0.62, 0.451}, {8, 2, 1.6, 2}, 4},
    {{0.902, 0.624, 0}},
    {{0.8, 0.475, 0.655}, {3.5, 2}, 2},
    {{0.337, 0.706, 0.914}, {14, 3}, 2},
    {{0.4, 0.4, 0.4}, {12, 2, 4, 2}, 4},
};

Colour curve_colour(size_t number)
{
    return styles[number % COUNT_OF(styles)].colour;
}

static void stroke_in_style(cairo_t *cr, size_t number)
{
    const CurveStyle *style = &styles[number % COUNT_OF(styles)];
    cairo_save(cr);
    canvas_colour(cr, style->colour, 1);
    cairo_set_dash(cr, style->dashes, style->dash_count, 0);
    cairo_set_line_width(cr, 1.7);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
    cairo_restore(cr);
}

void curve_stroke(const Chart *chart, size_t number)
{
    cairo_t *cr = chart->cr;
    cairo_path_t *curve = cairo_copy_path(cr);
    cairo_new_path(cr);
    cairo_save(cr);
    canvas_clip(cr, chart->box);
    cairo_append_path(cr, curve);
    stroke_in_style(cr, number);
    cairo_restore(cr);
    cairo_path_destroy(curve);
}

void curve_key(cairo_t *cr, double x, double y, double width, size_t number, const char *name)
{
    const double gap = 6;
    cairo_move_to(cr, x, y);
    cairo_line_to(cr, x + SAMPLE_LENGTH, y);
    stroke_in_style(cr, number);
    TextStyle style = {TEXT_SIZE, INK, .widest = width - SAMPLE_LENGTH - 2 * gap};
    canvas_text(cr, x + SAMPLE_LENGTH + gap, y, style, "%s", name);
}

size_t curves_key_rows(const Plot *plot)
{
    return plot->beam_count > 1 ? (plot->beam_count + KEY_COLUMNS - 1) / KEY_COLUMNS : 0;
}

void curves_key(cairo_t *cr, Box box, double y, const Plot *plot)
{
    double width = box.width / (double)MIN(plot_beam_count(plot), KEY_COLUMNS);
    for (size_t i = 0; plot->beam_count > 1 && i < plot->beam_count; i++) {
        size_t row = i / KEY_COLUMNS;
        curve_key(cr, box.x + width * (double)(i % KEY_COLUMNS), y + KEY_ROW_HEIGHT * (double)row,
                  width, i, plot->beams[i].name);
    }
}

static double cut_cd(const PlotBeam *beam, Cut cut, double angle_deg)
{
    return plot_beam_cd(beam, cut.is_horizontal ? (Angles){angle_deg, cut.at_deg}
                                                : (Angles){cut.at_deg, angle_deg});
}

void curve_draw_cut(const Chart *chart, const PlotBeam *beam, Cut cut, size_t number)
{
    Box box = chart->box;
    for (int i = 0; i <= CUT_SAMPLES; i++) {
        double angle_deg = mix(chart->x.from, chart->x.to, (double)i / CUT_SAMPLES);
        double cd = cut_cd(beam, cut, angle_deg);
        if (isnan(cd)) {
            cairo_new_sub_path(chart->cr);
        } else {
            /* cairo's coordinates overflow far outside the page. */
            double y = CLAMP(chart_y(chart, cd), box.y - box.height, box.y + 2 * box.height);
            cairo_line_to(chart->cr, chart_x(chart, angle_deg), y);
        }
    }
    curve_stroke(chart, number);
}

double curves_peak_cd(const Plot *plot, Cut cut, Range along_deg)
{
    double peak_cd = 0;
    for (size_t number = 0; number < plot_beam_count(plot); number++) {
        PlotBeam beam = plot_beam(plot, number);
        for (int i = 0; i <= CUT_SAMPLES; i++) {
            double angle_deg = mix(along_deg.from, along_deg.to, (double)i / CUT_SAMPLES);
            peak_cd = fmax(peak_cd, cut_cd(&beam, cut, angle_deg));
        }
    }
    return peak_cd;
}

void curves_split_box(Box box, double left_share, Chart *left, Chart *right)
{
    const double gap = 76;
    const double bar_room = 70;
    double width = box.width + bar_room - gap;
    left->box = (Box){box.x, box.y, left_share * width, box.height};
    right->box = (Box){box.x + left->box.width + gap, box.y, (1 - left_share) * width, box.height};
}
