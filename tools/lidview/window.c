/* The window's loop. It sleeps while nothing changes. */
#include "formats/base/clock.h"
#include "tools/common/console.h"
#include "tools/lidview/overlay.h"
#include "tools/lidview/run.h"
#include "tools/lidview/ui.h"

#include <stdarg.h>

enum {
    IDLE_MS = 500,
    PANEL_WIDTH = 320,
    MAP_HEIGHT = 156,
    LEAST_WIDTH = 760,
    LEAST_HEIGHT = 400
};

void ui_say(Ui *ui, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(ui->message, sizeof ui->message, format, arguments);
    va_end(arguments);
    console_say("%s", ui->message);
    ui->message_is_error = false;
    ui->message_until_s = clock_s() + 4;
    ui->overlay_is_stale = true;
}

void ui_show_error(Ui *ui, const lid_error *error)
{
    ui_say(ui, "%s", error->message);
    ui->message_is_error = true;
    ui->message_until_s += 8;
}

void ui_unused_name(char *path, size_t size, const char *stem, const char *ending)
{
    FileId unused;
    int number = 0;
    do {
        snprintf(path, size, "%s-%d.%s", stem, ++number, ending);
    } while (file_identify(path, &unused));
}

static void set_title(const Ui *ui)
{
    const Settings *settings = ui->viewer->settings;
    const LabBeam *chosen = ui->viewer->lamps[SIDE_LEFT]->chosen;
    char title[400];
    snprintf(title, sizeof title, "%.100s, %s: %.*s, %.*s, %.*s - lidview", chosen->lamp->name,
             chosen->label, SPAN_QUOTE(choice_name(SCENE_NAMES, (int)settings->scene.kind)),
             SPAN_QUOTE(choice_name(VIEW_NAMES, (int)settings->view)),
             SPAN_QUOTE(choice_name(DISPLAY_NAMES, (int)settings->display)));
    if (strcmp(title, SDL_GetWindowTitle(ui->window)) != 0) {
        SDL_SetWindowTitle(ui->window, title);
    }
}

static void draw_message(cairo_t *cr, const Ui *ui, Box area)
{
    TextStyle style = {13, COLOUR_WHITE, .widest = area.width - 48};
    Box card = {12, area.height - 68,
                fmin(canvas_text_width(cr, style, ui->message), style.widest) + 24, 32};
    canvas_fill_rounded(cr, card, ui->message_is_error ? (Colour){0.6, 0.1, 0.1} : COLOUR_BLACK,
                        0.9);
    canvas_text(cr, card.x + 12, card.y + card.height / 2, style, "%s", ui->message);
}

static void draw_overlay(Ui *ui, Box box)
{
    Box area = {0, 0, box.width, box.height};
    cairo_t *cr = layer_begin(&ui->overlay, box);
    overlay_draw(cr, ui->viewer);
    if (ui->message[0]) {
        draw_message(cr, ui, area);
    }
    if (ui->shows_help) {
        keys_draw_help(cr, area);
    }
    layer_end(&ui->overlay, cr);
}

static Box picture_box(const Ui *ui)
{
    double left = ui->shows_panel ? PANEL_WIDTH : 0;
    return (Box){left, 0, fmax(ui->width - left, 16),
                 fmax(ui->height - (ui->shows_map ? MAP_HEIGHT : 0), 16)};
}

static void draw_layer(Ui *ui, Layer *layer, Box box, void (*draw)(Ui *ui, cairo_t *cr))
{
    cairo_t *cr = layer_begin(layer, box);
    cairo_translate(cr, -box.x, -box.y);
    draw(ui, cr);
    layer_end(layer, cr);
}

void ui_draw_controls(Ui *ui)
{
    Box picture = picture_box(ui);
    if (ui->shows_panel) {
        draw_layer(ui, &ui->panel, (Box){0, 0, PANEL_WIDTH, ui->height}, panel_draw);
    }
    if (ui->shows_map) {
        draw_layer(ui, &ui->map_layer, (Box){picture.x, picture.height, picture.width, MAP_HEIGHT},
                   source_map_draw);
    }
    ui->pointer.pressed = false;
    ui->pointer.released = 0;
    ui->pointer.wheel = 0;
}

static void read_probe(Ui *ui, Box picture)
{
    Probe *probe = &ui->probe;
    if (box_holds(picture, ui->pointer.x, ui->pointer.y)) {
        *probe = (Probe){true, (int)(ui->pointer.x - picture.x), (int)ui->pointer.y};
    }
    probe->is_set &= probe->x < picture.width && probe->y < picture.height;
    if (probe->is_set) {
        const Viewer *half = viewer_at_row(ui->viewer, probe->y);
        probe->pick = renderer_pick(half->renderer, probe->x, probe->y - half->top);
    }
}

static void present(Ui *ui)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (const Viewer *half = ui->viewer; half; half = half->other) {
        const Target *picture = renderer_picture(half->renderer);
        int left = (int)ui->overlay.box.x;
        int top = ui->height - half->top;
        glBindFramebuffer(GL_READ_FRAMEBUFFER, picture->framebuffer);
        glBlitFramebuffer(0, 0, picture->width, picture->height, left, top - picture->height,
                          left + picture->width, top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    const Layer *layers[] = {&ui->overlay, ui->shows_panel ? &ui->panel : NULL,
                             ui->shows_map ? &ui->map_layer : NULL};
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        if (layers[i] && layers[i]->texture) {
            layer_show(layers[i], &ui->viewer->gl, ui->height);
        }
    }
    SDL_GL_SwapWindow(ui->window);
}

static bool refresh(Ui *ui, lid_error *error)
{
    Viewer *viewer = ui->viewer;
    SDL_GL_GetDrawableSize(ui->window, &ui->width, &ui->height);
    Box picture = picture_box(ui);
    viewer->settings->width = (int)picture.width;
    viewer->settings->height = (int)picture.height;
    if (ui->message[0] && clock_s() > ui->message_until_s) {
        ui->message[0] = '\0';
        ui->overlay_is_stale = true;
    }
    bool drew = false;
    if (!viewer_update(viewer, &drew, error)) {
        return false;
    }
    ui->overlay_is_stale |=
        memcmp(&ui->shown_counts, &viewer->feed.counts, sizeof ui->shown_counts) != 0;
    ui->shown_counts = viewer->feed.counts;
    bool is_stale = drew || ui->controls_are_stale || ui->overlay_is_stale;
    bool is_driving = !ui->is_paused && settings_are_moving(viewer->settings);
    bool smooths = !is_stale && !is_driving && !viewer_is_smooth(viewer);
    if (smooths && !viewer_smooth(viewer, error)) {
        return false;
    }
    if (drew || ui->overlay_is_stale) {
        draw_overlay(ui, picture);
    }
    ui->controls_are_stale = ui->overlay_is_stale = false;
    if (is_stale || (smooths && viewer_is_smooth(viewer))) {
        read_probe(ui, picture);
        ui_draw_controls(ui);
    }
    if (is_stale || smooths) {
        present(ui);
        set_title(ui);
    }
    return true;
}

/* Tells whether time is running. */
static bool pass_time(Ui *ui, double elapsed_s)
{
    Viewer *viewer = ui->viewer;
    if (ui->is_paused || !viewer_is_moving(viewer)) {
        return false;
    }
    ui->spare_time_s += fmin(elapsed_s, 1);
    long frames = (long)(ui->spare_time_s / FRAME_TIME_S);
    ui->spare_time_s -= (double)frames * FRAME_TIME_S;
    viewer->tick += frames;
    ui->controls_are_stale |= frames > 0 && feed_length_s(&viewer->feed) > 0;
    return true;
}

bool run_window(Viewer *viewer, const Context *context, lid_error *error)
{
    Ui ui = {
        .viewer = viewer,
        .window = context->window,
        .pointer = {-1, -1, -1, -1},
        .map.level_percent = 100,
        .shows_panel = true,
        .shows_map = headlamp_source_count(viewer->lamps[SIDE_LEFT]) > 1 ||
                     viewer->lamps[SIDE_LEFT]->imagers.count > 0,
    };
    panel_start(&ui);
    SDL_SetWindowMinimumSize(ui.window, LEAST_WIDTH, LEAST_HEIGHT);
    SDL_GL_SetSwapInterval(1);
    SDL_StopTextInput();
    bool ok = true;
    for (double last_s = clock_s(); ok && !ui.quits;) {
        double now_s = clock_s();
        bool flies = fly_by_keys(viewer->settings, fmin(now_s - last_s, 0.1));
        bool moves = pass_time(&ui, now_s - last_s);
        last_s = now_s;
        events_check_files(&ui);
        ok = refresh(&ui, error);
        if (moves) {
            SDL_WaitEventTimeout(
                NULL, (int)fmax(1000 * (FRAME_TIME_S - ui.spare_time_s - (clock_s() - now_s)), 0));
        } else if (!flies && viewer_is_smooth(viewer)) {
            SDL_WaitEventTimeout(NULL, IDLE_MS);
            last_s = clock_s() - FRAME_TIME_S;
        }
        for (SDL_Event event; ok && SDL_PollEvent(&event);) {
            events_handle(&ui, &event);
        }
    }
    layer_free(&ui.overlay);
    layer_free(&ui.panel);
    layer_free(&ui.map_layer);
    return ok;
}
