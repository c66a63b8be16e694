/* The beam in true colour, and its place in the CIE 1931 diagram. */
#include "base/maths.h"
#include "formats/lamp/lamp_colour.h"
#include "photometry/chromaticity.h"
#include "photometry/colour_table.h"
#include "tools/plot/plots.h"

#include <stdio.h>

#define KEY_HEIGHT 18.0
#define KEY_WIDTH 150.0
#define FAINTEST_DOT_SHARE 0.01 /* of the peak: colours of fainter light are mostly noise */

/* As bright as sRGB can show it, once a share of white is mixed in. The rest is clipped. */
static Colour brightest_of(lid_xy xy, double white)
{
    lid_rgb rgb = lid_rgb_of(lid_xyz_of((lid_colour){LID_COLOUR_UNIFORM, xy}));
    double most = fmax(rgb.red, fmax(rgb.green, rgb.blue));
    return (Colour){encode_srgb(mix(rgb.red / most, 1, white)),
                    encode_srgb(mix(rgb.green / most, 1, white)),
                    encode_srgb(mix(rgb.blue / most, 1, white))};
}

/* A field has a float for each sample, which holds the 24 bits of a colour exactly. */
static double as_sample(Colour colour)
{
    return canvas_pixel(colour) & 0xFFFFFFU;
}

static Colour colour_of_sample(const void *unused, double sample)
{
    (void)unused;
    uint32_t bits = (uint32_t)sample;
    return (Colour){(bits >> 16) / 255.0, (bits >> 8 & 255) / 255.0, (bits & 255) / 255.0};
}

static bool paint(const Chart *chart, FieldValue sample, const void *context)
{
    Field field = chart_sample(chart, sample, context);
    if (field.values) {
        chart_paint(chart, field, colour_of_sample, NULL);
    }
    free(field.values);
    return field.values != NULL;
}

static Box draw_heading(cairo_t *cr, Box area, const Plot *plot, const char *subject)
{
    char flux[80] = "has no known colour";
    lid_xy xy;
    if (lid_xyz_chromaticity(colour_table_flux(plot->colours), &xy)) {
        int length = snprintf(flux, sizeof flux, "has x %.4f, y %.4f", xy.x, xy.y);
        if (!isnan(cct_k_of(xy))) {
            snprintf(flux + length, sizeof flux - (size_t)length, ", CCT %.0f K",
                     10 * round(cct_k_of(xy) / 10));
        }
    }
    char subtitle[200];
    snprintf(subtitle, sizeof subtitle, "%s. The whole flux %s", subject, flux);
    return chart_begin(cr, area, plot->title, subtitle);
}

typedef struct Picture {
    const Chart *chart;
    const ColourTable *table;
    Decades range_cd;
} Picture;

static double true_colour_at(const void *context, double h_deg, double v_deg)
{
    const Picture *picture = context;
    Angles at = {h_deg, v_deg};
    if (!distribution_covers(picture->table->channels, at)) {
        return NAN;
    }
    lid_xyz light = colour_table_at(picture->table, at);
    double cd = fmax(light.y_cd + light.unknown_cd, picture->range_cd.lowest);
    double level = fmin(decades_share(picture->range_cd, cd), 1);
    lid_xy xy;
    Colour colour = COLOUR_WHITE;
    if (lid_xyz_chromaticity(light, &xy)) {
        colour = brightest_of(xy, 0);
    } else if (fmod(chart_x(picture->chart, h_deg) + chart_y(picture->chart, v_deg), 8) < 2.5) {
        level *= 0.5;
    }
    return as_sample((Colour){level * colour.red, level * colour.green, level * colour.blue});
}

static void draw_grey_bar(const Chart *chart, Decades range_cd)
{
    cairo_t *cr = chart->cr;
    Box bar = chart_bar_box(chart);
    cairo_pattern_t *ramp = cairo_pattern_create_linear(0, bar.y + bar.height, 0, bar.y);
    cairo_pattern_add_color_stop_rgb(ramp, 0, 0, 0, 0);
    cairo_pattern_add_color_stop_rgb(ramp, 1, 1, 1, 1);
    cairo_set_source(cr, ramp);
    cairo_rectangle(cr, bar.x, bar.y, bar.width, bar.height);
    cairo_fill_preserve(cr);
    canvas_colour(cr, INK, 1);
    cairo_set_line_width(cr, 0.5);
    cairo_stroke(cr);
    cairo_pattern_destroy(ramp);
    canvas_bar_labels(cr, bar, range_cd, "cd", (TextStyle){TEXT_SIZE, INK});
}

bool plot_colour(cairo_t *cr, Box area, const Plot *plot)
{
    area.height -= KEY_HEIGHT;
    Chart chart = plot_angle_chart(cr, draw_heading(cr, area, plot, "True colour"), plot);
    Range scale = plot_candela_scale(plot, distribution_peak(plot->lamps.left).cd);
    Picture picture = {&chart, plot->colours, {scale.from, scale.to}};
    bool ok = paint(&chart, true_colour_at, &picture);
    chart_axes(&chart, H_AXIS_LABEL, V_AXIS_LABEL, COLOUR_WHITE);
    draw_grey_bar(&chart, picture.range_cd);
    bool has_unknown = colour_table_flux(plot->colours).unknown_cd > 0;
    canvas_text(cr, chart.box.x, area.y + area.height + 2, (TextStyle){TEXT_SIZE - 1, FAINT_INK},
                "In sRGB, whose white is D65; colours outside it are clipped. Brightness is "
                "logarithmic.%s",
                has_unknown ? " Striped light is of unknown colour." : "");
    return ok;
}

/* From yellow-green to red the spectral locus is within 0.003 of x + y = 1. */
static double pale_colour_at(const void *unused, double x, double y)
{
    (void)unused;
    if (!lid_xy_is_possible((lid_xy){x, y})) {
        return as_sample(COLOUR_WHITE);
    }
    const double paleness = 0.35;
    return as_sample(brightest_of((lid_xy){x, y}, paleness));
}

static void line_to(const Chart *chart, lid_xy xy)
{
    cairo_line_to(chart->cr, chart_x(chart, xy.x), chart_y(chart, xy.y));
}

static void draw_planckian_locus(const Chart *chart)
{
    static const double marks_k[] = {1500, 2000, 3000, 4000, 5000, 6500, 10000};
    cairo_t *cr = chart->cr;
    const int steps = 100;
    canvas_colour(cr, FAINT_INK, 1);
    cairo_set_line_width(cr, 0.75);
    cairo_new_path(cr);
    for (int i = 0; i <= steps; i++) {
        line_to(chart,
                planckian_xy(LOWEST_CCT_K * pow(HIGHEST_CCT_K / LOWEST_CCT_K, (double)i / steps)));
    }
    cairo_stroke(cr);
    for (size_t i = 0; i < COUNT_OF(marks_k); i++) {
        lid_xy xy = planckian_xy(marks_k[i]);
        double x = chart_x(chart, xy.x);
        double y = chart_y(chart, xy.y);
        canvas_line(cr, x, y - 3, x, y + 3);
        canvas_text(cr, x + 2, y + 12, (TextStyle){TEXT_SIZE - 2, FAINT_INK}, "%g K", marks_k[i]);
    }
}

/* Draws only the UN's regions. Those of the US differ just at one side of white, by 0.002. */
static void draw_regions(const Chart *chart)
{
    cairo_t *cr = chart->cr;
    const ColourRegion *region;
    for (size_t i = 0; (region = colour_region(i)); i++) {
        if (region->is_judged_on_axis) {
            continue;
        }
        lid_xy top = region->corners[0];
        cairo_new_path(cr);
        for (size_t k = 0; k < region->corner_count; k++) {
            line_to(chart, region->corners[k]);
            top = region->corners[k].y > top.y + 1e-9 ? region->corners[k] : top;
        }
        cairo_close_path(cr);
        canvas_colour(cr, INK, 1);
        cairo_set_line_width(cr, 1);
        cairo_stroke(cr);
        canvas_text(cr, chart_x(chart, top.x), chart_y(chart, top.y) - 10,
                    (TextStyle){TEXT_SIZE, INK}, "%s", region->title);
    }
}

static bool dot_at(const Plot *plot, size_t node, double peak_cd, lid_xy *xy)
{
    lid_xyz light = colour_table_node(plot->colours, node);
    return light.y_cd >= FAINTEST_DOT_SHARE * peak_cd && lid_xyz_chromaticity(light, xy);
}

static void draw_dot(cairo_t *cr, double x, double y)
{
    canvas_fill(cr, (Box){x - 1, y - 1, 2, 2}, (Colour){0.05, 0.25, 0.7}, 0.7);
}

/* At most one dot for each point of the page, so that a fine scan still makes a small PDF. */
static bool draw_dots(const Chart *chart, const Plot *plot, double peak_cd)
{
    Box box = chart->box;
    size_t columns = (size_t)box.width + 1;
    bool *is_drawn = calloc(columns * ((size_t)box.height + 1), sizeof *is_drawn);
    for (size_t i = 0; is_drawn && i < distribution_size(plot->colours->channels); i++) {
        lid_xy xy;
        if (!dot_at(plot, i, peak_cd, &xy)) {
            continue;
        }
        double x = chart_x(chart, xy.x);
        double y = chart_y(chart, xy.y);
        bool *cell = &is_drawn[(size_t)(y - box.y) * columns + (size_t)(x - box.x)];
        if (!*cell) {
            draw_dot(chart->cr, x, y);
        }
        *cell = true;
    }
    free(is_drawn);
    return is_drawn != NULL;
}

static void draw_ring(cairo_t *cr, double x, double y)
{
    cairo_new_path(cr);
    cairo_arc(cr, x, y, 5, 0, 2 * PI);
    canvas_colour(cr, (Colour){0.8, 0.05, 0.1}, 1);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

/* White and amber, and all the dots, with one scale for x and y. */
static Chart diagram_chart(cairo_t *cr, Box box, const Plot *plot, double peak_cd)
{
    const double room = 0.02;
    Range x = {0.26, 0.64};
    Range y = {0.26, 0.47};
    for (size_t i = 0; i < distribution_size(plot->colours->channels); i++) {
        lid_xy xy;
        if (dot_at(plot, i, peak_cd, &xy)) {
            x = (Range){fmin(x.from, xy.x - room), fmax(x.to, xy.x + room)};
            y = (Range){fmin(y.from, xy.y - room), fmax(y.to, xy.y + room)};
        }
    }
    double points = fmin(box.width / (x.to - x.from), box.height / (y.to - y.from));
    box.width = points * (x.to - x.from);
    box.height = points * (y.to - y.from);
    return (Chart){cr, box, x, y};
}

static void draw_key(const Chart *chart, bool has_unknown)
{
    cairo_t *cr = chart->cr;
    double x = chart->box.x + chart->box.width + 22;
    double y = chart->box.y + 8;
    TextStyle style = {TEXT_SIZE - 1, INK};
    draw_ring(cr, x, y);
    canvas_text(cr, x + 12, y, style, "the whole flux");
    draw_dot(cr, x, y + KEY_HEIGHT);
    canvas_text(cr, x + 12, y + KEY_HEIGHT, style, "directions above %g %% of the peak",
                100 * FAINTEST_DOT_SHARE);
    canvas_colour(cr, FAINT_INK, 1);
    cairo_set_line_width(cr, 0.75);
    canvas_line(cr, x - 6, y + 2 * KEY_HEIGHT, x + 6, y + 2 * KEY_HEIGHT);
    canvas_text(cr, x + 12, y + 2 * KEY_HEIGHT, style, "black bodies");
    if (has_unknown) {
        canvas_text(cr, x - 6, y + 4 * KEY_HEIGHT, style, "Light of unknown colour is left out.");
    }
}

bool plot_chromaticity(cairo_t *cr, Box area, const Plot *plot)
{
    double peak_cd = distribution_peak(plot->lamps.left).cd;
    area.width -= KEY_WIDTH;
    Chart chart = diagram_chart(cr, draw_heading(cr, area, plot, "CIE 1931"), plot, peak_cd);
    bool ok = paint(&chart, pale_colour_at, NULL);
    chart_axes(&chart, "x", "y", FAINT_INK);
    cairo_save(cr);
    canvas_clip(cr, chart.box);
    draw_planckian_locus(&chart);
    draw_regions(&chart);
    ok = ok && draw_dots(&chart, plot, peak_cd);
    lid_xyz flux = colour_table_flux(plot->colours);
    lid_xy xy;
    if (lid_xyz_chromaticity(flux, &xy)) {
        draw_ring(cr, chart_x(&chart, xy.x), chart_y(&chart, xy.y));
    }
    cairo_restore(cr);
    draw_key(&chart, flux.unknown_cd > 0);
    return ok;
}
