/* The strip that shows each source at its own angles, to switch, dim and solo them. */
#include "base/maths.h"
#include "formats/tables/csv_write.h"
#include "tools/lidview/window/ui.h"
#include "tools/plot/drawing/chart.h"

#define TOOLS_WIDTH 210.0
#define FRAMES_GAP 16.0
#define SCALE_HEIGHT 18.0
#define LEAST_DRAG 4.0
#define DOT_RADIUS 4.0
#define MOST_SOURCES_WITH_DOTS 500
#define MOST_WIDE_SOURCES 32
#define WIDE_SOURCE_SHARE 0.02 /* of the whole map's area */
#define OUTLINED_FROM 4.0

typedef struct Map {
    Ui *ui;
    SourceMap *state;
    Headlamp *lamp;
    LabBeam *beam;
    const Spot *spots;
    size_t count;
    Chart chart;
    Box room; /* of the chart, and of the frames beside it */
    Pointer pointer;
    double least_dotted_deg2; /* the area that a source needs for a dot */
} Map;

static double area_of(Window window)
{
    return (window.right_deg - window.left_deg) * (window.top_deg - window.bottom_deg);
}

static Angles angles_at(const Map *map, double x, double y)
{
    Box chart_box = map->chart.box;
    return (Angles){mix(map->chart.x.from, map->chart.x.to, (x - chart_box.x) / chart_box.width),
                    mix(map->chart.y.to, map->chart.y.from, (y - chart_box.y) / chart_box.height)};
}

static Box pixels_of(const Map *map, Window window)
{
    double left = chart_x(&map->chart, window.left_deg);
    double top = chart_y(&map->chart, window.top_deg);
    return ui_pixels(map->ui, (Box){left, top, chart_x(&map->chart, window.right_deg) - left,
                                    chart_y(&map->chart, window.bottom_deg) - top});
}

/* Returns the smallest source at this position, because it is drawn on top; or -1 if there is
 * none. */
static ptrdiff_t topmost_at(const Map *map, Angles at)
{
    ptrdiff_t found = -1;
    for (size_t i = 0; i < map->count; i++) {
        if (window_holds(map->spots[i].core, at) &&
            (found < 0 || area_of(map->spots[i].core) < area_of(map->spots[found].core))) {
            found = (ptrdiff_t)i;
        }
    }
    return found;
}

/* Finding a dot takes a look at every source, so among thousands only a few wide beams get one. */
static double least_dotted_deg2(const Map *map)
{
    if (map->count <= MOST_SOURCES_WITH_DOTS) {
        return 0;
    }
    double wide_deg2 = WIDE_SOURCE_SHARE * area_of(map->state->whole);
    size_t wide_count = 0;
    for (size_t i = 0; i < map->count; i++) {
        wide_count += area_of(map->spots[i].core) >= wide_deg2;
    }
    return wide_count <= MOST_WIDE_SOURCES ? wide_deg2 : INFINITY;
}

/* A source whose centre is hidden under others gets a dot there, so that it can be clicked. */
static bool has_dot(const Map *map, size_t source, double *x, double *y)
{
    if (area_of(map->spots[source].core) < map->least_dotted_deg2) {
        return false;
    }
    Angles middle = map->spots[source].middle;
    *x = chart_x(&map->chart, middle.h_deg);
    *y = chart_y(&map->chart, middle.v_deg);
    return box_holds(map->chart.box, *x, *y) && topmost_at(map, middle) != (ptrdiff_t)source;
}

static ptrdiff_t source_at(const Map *map, double x, double y)
{
    if (!box_holds(map->chart.box, x, y)) {
        return -1;
    }
    for (size_t i = 0; i < map->count; i++) {
        double dot_x = 0;
        double dot_y = 0;
        if (has_dot(map, i, &dot_x, &dot_y) && hypot(x - dot_x, y - dot_y) <= DOT_RADIUS) {
            return (ptrdiff_t)i;
        }
    }
    return topmost_at(map, angles_at(map, x, y));
}

static float *edit_weights(const Map *map)
{
    return beam_edit_weights(map->beam, "own weights");
}

static void finish_edit(const Map *map)
{
    if (map->state->lamps != MAP_OF_BOTH) {
        return;
    }
    const LabBeam *left = map->beam;
    LabBeam *right = viewer_beam(map->ui->viewer, SIDE_RIGHT);
    if (left->kind == BEAM_OF_MODE) {
        beam_set_mode(right, beam_mode_name(left), NULL);
    } else if (left->kind == BEAM_OF_SOURCE) {
        beam_set_source(right, left->source);
    } else {
        memcpy(beam_edit_weights(right, "own weights"), left->weights,
               map->count * sizeof *left->weights);
    }
}

static void set_all(const Map *map, float weight)
{
    float *weights = edit_weights(map);
    for (size_t i = 0; i < map->count; i++) {
        weights[i] = weight;
    }
    finish_edit(map);
}

/* If the chosen level is 100 %, a click switches a lit source off. If it is lower, the first
 * click dims the source to that level. */
static bool switches_off(const Map *map, float weight)
{
    float level = (float)(map->state->level_percent / 100);
    return weight == level || (level == 1 && weight > 0);
}

static Window dragged_window(const Map *map)
{
    const Pointer *pointer = &map->pointer;
    Angles from = angles_at(map, pointer->press_x, pointer->press_y);
    Angles to = angles_at(map, pointer->x, pointer->y);
    return window_union((Window){from.h_deg, from.h_deg, from.v_deg, from.v_deg},
                        (Window){to.h_deg, to.h_deg, to.v_deg, to.v_deg});
}

/* The sources whose centres are in the rectangle all switch the same way: as most of them would
 * if clicked one by one. */
static void switch_window(const Map *map, Window window)
{
    float *weights = edit_weights(map);
    ptrdiff_t votes_for_off = 0;
    for (size_t i = 0; i < map->count; i++) {
        if (window_holds(window, map->spots[i].middle)) {
            votes_for_off += switches_off(map, weights[i]) ? 1 : -1;
        }
    }
    for (size_t i = 0; i < map->count; i++) {
        if (window_holds(window, map->spots[i].middle)) {
            weights[i] = votes_for_off > 0 ? 0 : (float)(map->state->level_percent / 100);
        }
    }
}

static void solo(const Map *map, size_t source)
{
    LabBeam *chosen = map->beam;
    if (chosen->kind == BEAM_OF_SOURCE && chosen->source == source) {
        beam_set_mode(chosen, beam_mode_name(chosen), NULL);
    } else {
        beam_set_source(chosen, source);
    }
}

static bool is_dragging(const Pointer *pointer)
{
    return hypot(pointer->x - pointer->press_x, pointer->y - pointer->press_y) >= LEAST_DRAG;
}

static void work_map(const Map *map, ptrdiff_t source)
{
    const Pointer *pointer = &map->pointer;
    if (!box_holds(map->room, pointer->press_x, pointer->press_y)) {
        return;
    }
    if (pointer->released == SDL_BUTTON_LEFT && is_dragging(pointer)) {
        if (box_holds(map->chart.box, pointer->press_x, pointer->press_y)) {
            switch_window(map, dragged_window(map));
            finish_edit(map);
        }
    } else if (pointer->released == SDL_BUTTON_LEFT && source >= 0) {
        float *weight = &edit_weights(map)[source];
        *weight = switches_off(map, *weight) ? 0 : (float)(map->state->level_percent / 100);
        finish_edit(map);
    } else if (pointer->released == SDL_BUTTON_RIGHT && source >= 0) {
        solo(map, (size_t)source);
        finish_edit(map);
    }
}

/* Zooms around the pointer, so that zooming out and in again also pans. */
static Range zoomed(Range now, Range whole, double fixed, double factor)
{
    double size =
        CLAMP((now.to - now.from) * factor, (whole.to - whole.from) / 200, whole.to - whole.from);
    double from = fixed - (fixed - now.from) * size / (now.to - now.from);
    from = CLAMP(from, whole.from, whole.to - size);
    return (Range){from, from + size};
}

static void set_ranges(Map *map)
{
    Window all = map->spots[0].core;
    for (size_t i = 1; i < map->count; i++) {
        all = window_union(all, map->spots[i].core);
    }
    SourceMap *state = map->state;
    Range whole_h = {all.left_deg, all.right_deg};
    Range whole_v = {all.bottom_deg, all.top_deg};
    bool is_new = window_sides_apart(all, state->whole) > 0;
    state->whole = all;
    map->chart.x = is_new ? whole_h : (Range){state->shown.left_deg, state->shown.right_deg};
    map->chart.y = is_new ? whole_v : (Range){state->shown.bottom_deg, state->shown.top_deg};
    const Pointer *pointer = &map->pointer;
    if (pointer->wheel != 0 && box_holds(map->chart.box, pointer->x, pointer->y)) {
        Angles fixed = angles_at(map, pointer->x, pointer->y);
        map->chart.x = zoomed(map->chart.x, whole_h, fixed.h_deg, pow(0.75, pointer->wheel));
        map->chart.y = zoomed(map->chart.y, whole_v, fixed.v_deg, pow(0.75, pointer->wheel));
    }
    state->shown = (Window){map->chart.x.from, map->chart.x.to, map->chart.y.from, map->chart.y.to};
}

/* Writes the pixels directly, because cairo would be too slow for 25,600 rectangles. */
static void paint_source(const Map *map, Box box, float weight, float *areas)
{
    cairo_surface_t *surface = cairo_get_target(map->chart.cr);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(surface);
    Box pane = map->ui->map_pane.box;
    Box chart_box = ui_pixels(map->ui, map->chart.box);
    double lit = sqrtf(CLAMP(weight, 0, 1));
    uint32_t fill = canvas_pixel((Colour){mix(CONTROL_COLOUR.red, ACCENT_COLOUR.red, lit),
                                          mix(CONTROL_COLOUR.green, ACCENT_COLOUR.green, lit),
                                          mix(CONTROL_COLOUR.blue, ACCENT_COLOUR.blue, lit)});
    bool is_outlined = fmin(box.width, box.height) >= OUTLINED_FROM * ui_scale(map->ui);
    float area = (float)(box.width * box.height);
    for (int y = (int)fmax(box.y, chart_box.y);
         pixels && y < fmin(box.y + box.height, chart_box.y + chart_box.height); y++) {
        for (int x = (int)fmax(box.x, chart_box.x);
             x < fmin(box.x + box.width, chart_box.x + chart_box.width); x++) {
            size_t i = (size_t)((y - pane.y) * pane.width + x - pane.x);
            bool on_edge = x == box.x || y == box.y || x + 1 == box.x + box.width ||
                           y + 1 == box.y + box.height;
            if (areas[i] == 0 || area <= areas[i]) {
                areas[i] = area;
                pixels[i] = is_outlined && on_edge ? canvas_pixel(PANEL_COLOUR) : fill;
            }
        }
    }
}

static void draw_sources(const Map *map)
{
    Box pane = map->ui->map_pane.box;
    float *areas = calloc((size_t)(pane.width * pane.height), sizeof *areas);
    const float *weights =
        control_lamp(&map->ui->viewer->control, source_map_side(map->state))->weights;
    cairo_surface_flush(cairo_get_target(map->chart.cr));
    for (size_t i = 0; areas && i < map->count; i++) {
        paint_source(map, pixels_of(map, map->spots[i].core), weights[i], areas);
    }
    cairo_surface_mark_dirty(cairo_get_target(map->chart.cr));
    free(areas);
    for (size_t i = 0; i < map->count; i++) {
        double x = 0;
        double y = 0;
        if (has_dot(map, i, &x, &y)) {
            const double radius = DOT_RADIUS;
            canvas_fill_rounded(map->chart.cr,
                                (Box){x - radius, y - radius, 2 * radius, 2 * radius}, PANEL_COLOUR,
                                1);
            canvas_fill_rounded(map->chart.cr,
                                (Box){x - radius / 2, y - radius / 2, radius, radius}, COLOUR_WHITE,
                                weights[i] > 0);
        }
    }
}

static void draw_scales(const Map *map)
{
    const Chart *chart = &map->chart;
    TextStyle style = {10, FAINT_TEXT.colour, ALIGN_MIDDLE};
    for (int is_v = 0; is_v < 2; is_v++) {
        Range range = is_v ? chart->y : chart->x;
        double step_deg = round_step((range.to - range.from) / (is_v ? 6 : chart->box.width / 50));
        for (long i = lround(ceil(range.from / step_deg)); (double)i * step_deg <= range.to; i++) {
            double at_deg = (double)i * step_deg;
            canvas_text(chart->cr, is_v ? chart->box.x - 18 : chart_x(chart, at_deg),
                        is_v ? chart_y(chart, at_deg) : chart->box.y + chart->box.height + 10,
                        style, "%s°", figure_of(at_deg).text);
        }
    }
}

static void outline(const Map *map, Window window)
{
    cairo_t *cr = map->chart.cr;
    Box box = ui_points(map->ui, pixels_of(map, window));
    cairo_save(cr);
    canvas_clip(cr, map->chart.box);
    canvas_colour(cr, COLOUR_WHITE, 1);
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_stroke(cr);
    cairo_restore(cr);
}

void ui_save_weights(Ui *ui)
{
    Side side = source_map_side(&ui->map);
    char path[64];
    lid_error error;
    ui_unused_name(path, sizeof path, "weights", "csv");
    bool drew = false;
    if (viewer_update(ui->viewer, &drew, &error) &&
        weights_write(ui->viewer->lamps[side]->chosen->lamp,
                      control_lamp(&ui->viewer->control, side)->commands, "", path, &error)) {
        ui_say(ui, "Saved %s", path);
    } else {
        ui_show_error(ui, &error);
    }
}

/* One lamp on both sides, or a lamp and its mirror image. */
static bool lamps_are_alike(const Viewer *viewer)
{
    const Headlamp *left = viewer->lamps[SIDE_LEFT];
    const Headlamp *right = viewer->lamps[SIDE_RIGHT];
    return left == right || (viewer->settings->lamp.mirror_right &&
                             headlamp_source_count(left) == headlamp_source_count(right));
}

static void draw_tools(const Map *map, Widgets *widgets, ptrdiff_t source)
{
    const char *names = lamps_are_alike(map->ui->viewer) ? "left|right|both" : "left|right";
    widgets_choice(widgets, "Lamp", names, (int *)&map->state->lamps);
    widgets_slider(widgets, (Slider){"Switch to", " %", 5, 100, 5}, &map->state->level_percent);
    Box row = widgets_row(widgets, NULL, 0);
    for (int on = 0; on < 2; on++) {
        if (widgets_button(widgets, box_column(row, on, 3), on ? "all on" : "all off", false)) {
            set_all(map, on ? (float)(map->state->level_percent / 100) : 0);
        }
    }
    if (widgets_button(widgets, box_column(row, 2, 3), "save", false)) {
        ui_save_weights(map->ui);
    }
    if (source < 0) {
        widgets_fact(widgets, NULL, "%s sources", figure_of((double)map->count).text);
        widgets_fact(widgets, NULL, "Click or drag to switch.");
        widgets_fact(widgets, NULL, "Right-click solos. Wheel zooms.");
        return;
    }
    const Spot *spot = &map->spots[source];
    widgets_fact(widgets, NULL, "%s at %.0f %%",
                 map->lamp->chosen->lamp->sources.items[source].name,
                 100 * map->beam->weights[source]);
    widgets_fact(widgets, NULL, "H %.2f°, V %.2f°", spot->middle.h_deg, spot->middle.v_deg);
    widgets_fact(widgets, NULL, "%s cd, %s lm", figure_of(spot->peak_cd).text,
                 figure_of(spot->flux_lm).text);
}

void source_map_draw(Ui *ui, cairo_t *cr)
{
    Box box = ui_points(ui, ui->map_pane.box);
    canvas_fill(cr, box, PANEL_COLOUR, 1);
    if (ui->map.lamps == MAP_OF_BOTH && !lamps_are_alike(ui->viewer)) {
        ui->map.lamps = MAP_OF_LEFT;
    }
    Side side = source_map_side(&ui->map);
    Headlamp *lamp = ui->viewer->lamps[side];
    Map map = {ui,
               &ui->map,
               lamp,
               viewer_beam(ui->viewer, side),
               headlamp_spots(lamp),
               headlamp_source_count(lamp),
               {cr, {box.x + 40, box.y + 10, box.width - TOOLS_WIDTH - 68, box.height - 32}}};
    if (!map.spots) {
        return;
    }
    map.pointer = ui_pointer(ui);
    const Pointer *pointer = &map.pointer;
    Box room = map.room = map.chart.box;
    double frames_width =
        frame_map_width(lamp, (Box){0, 0, room.width, room.height + SCALE_HEIGHT});
    map.chart.box.width -= frames_width > 0 ? frames_width + FRAMES_GAP : 0;
    set_ranges(&map);
    map.least_dotted_deg2 = least_dotted_deg2(&map);
    ptrdiff_t source = frame_map_draw(ui, cr,
                                      (Box){room.x + room.width - frames_width, room.y,
                                            frames_width, room.height + SCALE_HEIGHT});
    source = source >= 0 ? source : source_at(&map, pointer->x, pointer->y);
    work_map(&map, source);
    draw_sources(&map);
    draw_scales(&map);
    if (pointer->held == SDL_BUTTON_LEFT && is_dragging(pointer) &&
        box_holds(map.chart.box, pointer->press_x, pointer->press_y)) {
        outline(&map, dragged_window(&map));
    } else if (source >= 0) {
        outline(&map, map.spots[source].core);
    }
    draw_tools(
        &map,
        &(Widgets){cr, pointer, box.x + box.width - TOOLS_WIDTH - 12, box.y + 10, TOOLS_WIDTH},
        source);
}
