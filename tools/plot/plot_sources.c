/* The map of a lamp's sources: the outline and the name of each. */
#include "base/maths.h"
#include "tools/plot/curves.h"
#include "tools/plot/source_regions.h"

#include <stdio.h>

#define NAME_SIZE 9.0
#define OFF_GREY ((Colour){0.45, 0.45, 0.45})
#define SPARE_BLUE ((Colour){0.6, 0.74, 0.86})

enum {
    MOST_COLOURED_SOURCES = 500 /* more are too small to tell apart, and share one colour */
};

static bool has_light(const SourceRegion *source)
{
    return source->shares.values != NULL;
}

static bool is_shown(const SourceRegions *map, size_t number)
{
    const SourceRegion *source = &map->sources[number];
    return has_light(source) && (!map->tells_needed || source->weight > 0);
}

/* Where the map tells which sources are needed, the others are only its background. */
static bool is_background(const SourceRegions *map, size_t number)
{
    return map->tells_needed && !map->sources[number].is_needed;
}

static size_t count_needed(const SourceRegions *map)
{
    size_t count = 0;
    for (size_t i = 0; i < map->count; i++) {
        count += map->sources[i].is_needed;
    }
    return count;
}

static Window whole_window(const SourceRegions *map)
{
    bool has_foreground = count_needed(map) > 0;
    Window all = {-1, 1, -1, 1};
    for (size_t i = 0; i < map->count; i++) {
        bool counts = is_shown(map, i) && !(has_foreground && is_background(map, i));
        all = counts ? window_union(all, map->sources[i].window) : all;
    }
    double across_deg = 0.03 * (all.right_deg - all.left_deg);
    double up_deg = 0.06 * (all.top_deg - all.bottom_deg);
    return (Window){all.left_deg - across_deg, all.right_deg + across_deg, all.bottom_deg - up_deg,
                    all.top_deg + up_deg};
}

static Box box_of(const Chart *chart, Window window)
{
    double x = chart_x(chart, window.left_deg);
    double y = chart_y(chart, window.top_deg);
    return (Box){x, y, chart_x(chart, window.right_deg) - x, chart_y(chart, window.bottom_deg) - y};
}

static Colour colour_of(const SourceRegions *map, size_t number)
{
    if (map->tells_needed) {
        return map->sources[number].is_needed ? verdict_colour(VERDICT_FAIL, false) : SPARE_BLUE;
    }
    static const size_t curves[] = {0, 1, 3, 5}; /* whose colours are neither grey nor pale */
    size_t turn = map->count > MOST_COLOURED_SOURCES ? 0 : number % COUNT_OF(curves);
    return map->sources[number].weight > 0 ? curve_colour(curves[turn]) : OFF_GREY;
}

static bool draw_outline(const Chart *chart, const SourceRegion *source, Colour colour)
{
    static const double dashes[] = {3, 2};
    cairo_t *cr = chart->cr;
    Box box = box_of(chart, source->window);
    bool ok = contours_outline(cr, source->shares, box, SOURCE_OUTLINE_SHARE);
    canvas_colour(cr, colour, 0.16 * source->weight);
    cairo_fill_preserve(cr);
    canvas_colour(cr, colour, 1);
    /* Thinner around the small spots of a pixel lamp, which a full line would fill. */
    cairo_set_line_width(cr, CLAMP(fmin(box.width, box.height) / 25, 0.3, 1.1));
    cairo_set_dash(cr, dashes, source->weight > 0 ? 0 : COUNT_OF(dashes), 0);
    cairo_stroke(cr);
    return ok;
}

static bool lies_inside(const SourceRegion *source, Box box, double x, double y)
{
    Field shares = source->shares;
    if (!box_holds(box, x, y)) {
        return false;
    }
    int column = MIN((int)((x - box.x) / box.width * shares.width), shares.width - 1);
    int row = MIN((int)((1 - (y - box.y) / box.height) * shares.height), shares.height - 1);
    return shares.values[row * shares.width + column] >= SOURCE_OUTLINE_SHARE;
}

static void write_name(cairo_t *cr, Box place, bool is_upright, TextStyle style, const char *name)
{
    cairo_save(cr);
    cairo_translate(cr, place.x + place.width / 2, place.y + place.height / 2);
    cairo_rotate(cr, is_upright ? -PI / 2 : 0);
    canvas_text(cr, 0, 0, style, "%s", name);
    cairo_restore(cr);
}

/* At the middle of the region, or else at the first free place around it. The name of a narrow
 * source reads upward. False if there is no room. */
static bool draw_name(const Chart *chart, const SourceRegion *source, Colour colour, Boxes *taken)
{
    static const double offsets[] = {0, -0.12, 0.12, -0.24, 0.24, -0.36, 0.36};
    const size_t count = COUNT_OF(offsets);
    const double shade = 0.7; /* small text needs more contrast than a line */
    Colour darker = {shade * colour.red, shade * colour.green, shade * colour.blue};
    TextStyle style = {NAME_SIZE, darker, ALIGN_MIDDLE, true, .halo = &COLOUR_WHITE};
    Box box = box_of(chart, source->window);
    double length = canvas_text_width(chart->cr, style, source->name) + 3;
    bool is_upright = length > 0.7 * box.width && box.height > box.width;
    double width = is_upright ? NAME_SIZE : length;
    double height = is_upright ? length : NAME_SIZE;
    if (width > box.width || height > box.height) {
        return false; /* it would seem to name a neighbour */
    }
    for (size_t i = 0; i < count * count; i++) {
        double x = chart_x(chart, source->middle.h_deg) + offsets[i / count] * box.width;
        double y = chart_y(chart, source->middle.v_deg) + offsets[i % count] * box.height;
        Box place = {x - width / 2, y - height / 2, width, height};
        if (lies_inside(source, box, x, y) && box_holds_box(chart->box, place) &&
            !boxes_meet(taken, place) && LIST_PUSH(*taken, place)) {
            write_name(chart->cr, place, is_upright, style, source->name);
            return true;
        }
    }
    return false;
}

/* Gives how many sources in the picture went without a name. */
static size_t draw_names(const Chart *chart, const SourceRegions *map)
{
    Boxes taken = {0};
    size_t unnamed = 0;
    for (size_t i = 0; i < map->count; i++) {
        const SourceRegion *source = &map->sources[i];
        if (is_shown(map, i) && !is_background(map, i) &&
            !draw_name(chart, source, colour_of(map, i), &taken)) {
            unnamed += box_holds(chart->box, chart_x(chart, source->middle.h_deg),
                                 chart_y(chart, source->middle.v_deg));
        }
    }
    free(taken.items);
    return unnamed;
}

static void write_counts(const Chart *chart, double y, const SourceRegions *map, size_t unnamed)
{
    size_t lit = 0;
    size_t dark = 0;
    size_t needed = count_needed(map);
    for (size_t i = 0; i < map->count; i++) {
        lit += map->sources[i].weight > 0;
        dark += !has_light(&map->sources[i]);
    }
    Buffer words = {0};
    if (map->tells_needed) {
        buffer_printf(&words,
                      "Lit sources that the lamp does not pass without (red): %zu. That it can "
                      "lose (blue): %zu.",
                      needed, lit - needed);
    } else {
        buffer_printf(&words, "Sources: %zu. On (filled): %zu. Off (dashed): %zu.", map->count, lit,
                      map->count - lit);
    }
    if (dark > 0) {
        buffer_printf(&words, " Without any light: %zu.", dark);
    }
    if (unnamed > 0) {
        buffer_printf(&words, " Without room for a name: %zu.", unnamed);
    }
    canvas_text(chart->cr, chart->box.x, y, (TextStyle){TEXT_SIZE - 1, INK}, "%s",
                buffer_text(&words));
    buffer_free(&words);
}

bool plot_sources(cairo_t *cr, Box area, const Plot *plot)
{
    const double bar_room = 70;
    const SourceRegions *map = plot->sources;
    area.height -= KEY_ROW_HEIGHT;
    Box chart_box =
        chart_begin(cr, area, plot->title, "Where each source has at least half of its own peak");
    chart_box.width += bar_room;
    Chart chart = plot_window_chart(cr, chart_box, plot, whole_window(map));
    chart_axes(&chart, H_AXIS_LABEL, V_AXIS_LABEL, FAINT_INK);
    bool ok = true;
    cairo_save(cr);
    canvas_clip(cr, chart_box);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (int is_behind = 1; is_behind >= 0; is_behind--) {
        for (size_t i = 0; ok && i < map->count; i++) {
            if (is_shown(map, i) && is_background(map, i) == is_behind) {
                ok = draw_outline(&chart, &map->sources[i], colour_of(map, i));
            }
        }
    }
    cairo_restore(cr);
    write_counts(&chart, area.y + area.height + 2, map, draw_names(&chart, map));
    return ok;
}
