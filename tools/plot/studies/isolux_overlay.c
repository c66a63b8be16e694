#include "tools/plot/studies/isolux_overlay.h"

#include "base/maths.h"
#include "tools/plot/curves.h"
#include "tools/plot/plot_road.h"

#include <stdio.h>
#include <stdlib.h>

#define CHART_GAP 30.0
#define NAME_ROOM 6.0

static LampPair pair_of(const Plot *plot, size_t number)
{
    const Distribution *table = plot->beams[number].table;
    return (LampPair){table, table, plot->lamps.height_m, plot->lamps.spacing_m};
}

/* How far to either side any design gives that many lux, in whole steps of 5 m. */
static double half_width_m(const Plot *plot, double level_lx)
{
    enum {
        DISTANCES = 60,
        STEP_M = 5,
        MOST_STEPS = 20
    };
    int steps = 1;
    for (size_t i = 0; i < plot->beam_count; i++) {
        LampPair pair = pair_of(plot, i);
        for (int k = 1; k <= DISTANCES; k++) {
            double ahead_m = plot->ahead_m.to * k / DISTANCES;
            while (steps < MOST_STEPS &&
                   fmax(road_plot_lx(&pair, ahead_m, steps * STEP_M),
                        road_plot_lx(&pair, ahead_m, -steps * STEP_M)) > level_lx) {
                steps++;
            }
        }
    }
    return steps * STEP_M;
}

static void draw_road(const Chart *chart)
{
    double left = chart_y(chart, RIGHT_EDGE_M + 2 * LANE_WIDTH_M);
    double right = chart_y(chart, RIGHT_EDGE_M);
    canvas_fill(chart->cr, (Box){chart->box.x, left, chart->box.width, right - left}, INK, 0.1);
    canvas_fill(chart->cr, (Box){chart->box.x, (left + right) / 2 - 0.4, chart->box.width, 0.8},
                COLOUR_WHITE, 1);
}

static bool draw_level(const Chart *chart, const Plot *plot, double level_lx)
{
    bool ok = true;
    for (size_t i = 0; ok && i < plot->beam_count; i++) {
        LampPair pair = pair_of(plot, i);
        Field field = chart_sample(chart, road_plot_lx, &pair);
        ok = field.values && contours_outline(chart->cr, field, chart->box, level_lx);
        curve_stroke(chart, i);
        free(field.values);
    }
    canvas_text(chart->cr, chart->box.x + chart->box.width - NAME_ROOM, chart->box.y + 12,
                (TextStyle){TEXT_SIZE + 1, INK, ALIGN_RIGHT, true, .halo = &COLOUR_WHITE}, "%g lx",
                level_lx);
    return ok;
}

bool plot_isolux_overlay(cairo_t *cr, Box area, const Plot *plot)
{
    char subtitle[200];
    snprintf(subtitle, sizeof subtitle,
             "Lux on an upright plane that faces the car, %g m above the road, which is grey",
             REACH_HEIGHT_M);
    area.height -= KEY_ROW_HEIGHT * (double)curves_key_rows(plot);
    Box box = chart_begin_wide(cr, area, plot->title, subtitle);
    double height = (box.height + CHART_GAP) / REACH_LEVELS - CHART_GAP;
    bool ok = true;
    for (size_t level = 0; ok && level < REACH_LEVELS; level++) {
        double side_m = half_width_m(plot, reach_levels_lx[level]);
        Box part = {box.x, box.y + (double)level * (height + CHART_GAP), box.width, height};
        Chart chart = {cr, part, plot->ahead_m, {-side_m, side_m}};
        draw_road(&chart);
        chart_axes(&chart, level + 1 == REACH_LEVELS ? "Metres ahead" : "",
                   level == REACH_LEVELS / 2 ? "Metres to the left" : "", FAINT_INK);
        ok = draw_level(&chart, plot, reach_levels_lx[level]);
    }
    curves_key(cr, box, area.y + area.height + 2, plot);
    return ok;
}
