/* The window's loop. It sleeps while nothing changes. */
#include "formats/base/clock.h"
#include "tools/lidview/picture/overlay.h"
#include "tools/lidview/run.h"
#include "tools/lidview/window/ui.h"
#include "tools/lidview/window/ui_scale.h"

#define IDLE_S 0.5
#define POLL_S 0.005         /* while an answer from the GPU or the end of a movement is awaited */
#define DRAFT_CONTROLS_S 0.1 /* between two drawings of the panel, beside a draft */

static void set_title(const Ui *ui)
{
    const Settings *settings = ui->viewer->settings;
    const LabBeam *chosen = ui->viewer->lamps[SIDE_LEFT]->chosen;
    char title[800];
    snprintf(title, sizeof title, "%.100s, %s: %.*s, %.*s, %.*s - lidview", chosen->lamp->name,
             viewer_label(ui->viewer).text,
             SPAN_QUOTE(choice_name(SCENE_NAMES, (int)settings->scene.kind)),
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

static void draw_draft_note(cairo_t *cr, const Viewer *viewer, Box area)
{
    const Shot *shot = &viewer->shot;
    char text[64] = "";
    if (shot->bounce.kind != viewer->settings->bounce.kind) {
        snprintf(text, sizeof text, "Draft: rsm until the picture rests");
    } else if (shot_is_draft(shot)) {
        snprintf(text, sizeof text, "Draft at %.0f %%. U: full quality",
                 100 * shot->shortcuts.draft_scale);
    } else {
        return;
    }
    TextStyle style = {11, COLOUR_WHITE};
    double width = canvas_text_width(cr, style, text) + 16;
    Box card = {round(area.width - width - 12), area.height - 54, width, 22};
    canvas_fill_rounded(cr, card, COLOUR_BLACK, 0.7);
    canvas_text(cr, card.x + 8, card.y + card.height / 2, style, "%s", text);
}

static void draw_overlay(Ui *ui, Box box)
{
    cairo_t *cr = pane_begin(&ui->overlay, box);
    overlay_draw(cr, ui->viewer);
    Box area = ui_points(ui, box);
    cairo_scale(cr, ui_scale(ui), ui_scale(ui));
    draw_draft_note(cr, ui->viewer, area);
    if (ui->message[0]) {
        draw_message(cr, ui, area);
    }
    pane_end(&ui->overlay, cr);
}

static void present(Ui *ui)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    for (const Viewer *half = ui->viewer; half; half = half->other) {
        const Target *picture = renderer_picture(half->renderer);
        const Shot *shot = &half->shot;
        int left = (int)ui->overlay.box.x;
        int top = ui->height - half->top;
        PixelBox place = {left, top - shot->height, left + shot->width, top};
        window_show_texture(&ui->viewer->gl, picture->texture, place, false);
    }
    const Pane *panes[] = {&ui->overlay, ui->shows_panel ? &ui->panel : NULL,
                           ui->shows_map ? &ui->map_pane : NULL, ui->shows_help ? &ui->help : NULL};
    for (size_t i = 0; i < COUNT_OF(panes); i++) {
        if (panes[i] && panes[i]->texture) {
            pane_show(panes[i], &ui->viewer->gl, ui->height);
        }
    }
    SDL_GL_SwapWindow(ui->window);
}

/* Returns the picture's box. */
static Box follow_window(Ui *ui)
{
    Viewer *viewer = ui->viewer;
    SDL_GL_GetDrawableSize(ui->window, &ui->width, &ui->height);
    ui_scale_follow_window(viewer->settings, ui->window);
    Box picture = ui_picture_box(ui);
    viewer->settings->width = (int)picture.width;
    viewer->settings->height = (int)picture.height;
    return picture;
}

static void check_overlay(Ui *ui)
{
    if (ui->message[0] && clock_s() > ui->message_until_s) {
        ui->message[0] = '\0';
        ui->overlay_is_stale = true;
    }
    const PacketCounts *counts = &ui->viewer->feed.counts;
    ui->overlay_is_stale |= memcmp(&ui->shown_counts, counts, sizeof *counts) != 0;
    ui->shown_counts = *counts;
}

/* Tells whether any pane was drawn. */
static bool draw_panes(Ui *ui, Box picture)
{
    bool draws_overlay = ui->overlay_is_stale;
    ui->controls_are_behind |= draws_overlay;
    bool may_lag =
        shot_is_draft(&ui->viewer->shot) && clock_s() - ui->controls_drawn_s < DRAFT_CONTROLS_S;
    bool draws_controls = ui->controls_are_stale || (ui->controls_are_behind && !may_lag);
    ui->controls_are_stale = ui->overlay_is_stale = false;
    if (draws_overlay) {
        draw_overlay(ui, picture);
    }
    if (draws_controls) {
        ui_draw_controls(ui);
    }
    return draws_overlay || draws_controls;
}

static bool is_driving(const Ui *ui)
{
    return !ui->is_paused && settings_are_moving(ui->viewer->settings);
}

static Shortcuts shortcuts_at(const Ui *ui, double now_s)
{
    return (Shortcuts){
        .never_waits = true,
        .skips_sensors = pace_is_moving(&ui->pace, now_s),
        .is_fleeting = is_driving(ui) && pace_is_moving(&ui->pace, now_s),
        .draft_scale = pace_draft_scale(&ui->pace, ui->viewer->settings->quality, now_s),
    };
}

/* A draft is not antialiased: it will be replaced as soon as the picture rests. */
static bool can_smooth(const Ui *ui)
{
    const Viewer *viewer = ui->viewer;
    return !is_driving(ui) && !viewer_is_smooth(viewer) && !shot_is_draft(&viewer->shot);
}

static bool refresh(Ui *ui, lid_error *error)
{
    Viewer *viewer = ui->viewer;
    double start_s = clock_s();
    Box picture = follow_window(ui);
    late_reads_take(ui);
    viewer->shortcuts = shortcuts_at(ui, start_s);
    bool drew = false;
    if (!viewer_update(viewer, &drew, error)) {
        return false;
    }
    check_overlay(ui);
    ui->overlay_is_stale |= drew;
    bool smooths = !ui->controls_are_stale && !ui->overlay_is_stale && can_smooth(ui);
    if (smooths && !viewer_smooth(viewer, error)) {
        return false;
    }
    bool has_new_picture = drew || (smooths && viewer_is_smooth(viewer));
    if (has_new_picture || ui->controls_are_stale) {
        late_reads_mark_due(ui, has_new_picture);
    }
    bool drew_panes = draw_panes(ui, picture);
    late_reads_start(ui, picture);
    if (drew_panes || smooths) {
        present(ui);
        set_title(ui);
    }
    if (drew) {
        pace_add_picture(&ui->pace, viewer->settings->quality, start_s, clock_s());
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
    long cycles = (long)(ui->spare_time_s / CYCLE_S);
    ui->spare_time_s -= (double)cycles * CYCLE_S;
    viewer->cycle += cycles;
    ui->controls_are_behind |= cycles > 0 && feed_length_s(&viewer->feed) > 0;
    return true;
}

bool ui_take_turn(Ui *ui, double *sleep_s, lid_error *error)
{
    double now_s = clock_s();
    double elapsed_s = now_s - ui->turn_start_s;
    bool flies = fly_by_keys(ui->viewer->settings, fmin(elapsed_s, 0.1));
    bool moves = pass_time(ui, elapsed_s);
    ui->turn_start_s = now_s;
    events_check_files(ui);
    bool ok = refresh(ui, error);
    if (moves) {
        *sleep_s = fmax(CYCLE_S - ui->spare_time_s - (clock_s() - now_s), 0);
    } else if (flies || can_smooth(ui)) {
        *sleep_s = 0;
    } else {
        bool awaits = ui->overlay_is_stale || late_reads_are_under_way(ui) ||
                      pace_is_moving(&ui->pace, now_s);
        *sleep_s = awaits ? POLL_S : IDLE_S;
    }
    return ok;
}

/* A display that is slower than 50 Hz holds every picture up, and no draft would help. */
static double picture_budget_s(SDL_Window *window)
{
    SDL_DisplayMode mode = {0};
    SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(window), &mode);
    return fmax(CYCLE_S, mode.refresh_rate > 0 ? 1.1 / mode.refresh_rate : 0);
}

void ui_open(Ui *ui, Viewer *viewer, SDL_Window *window)
{
    *ui = (Ui){
        .viewer = viewer,
        .window = window,
        .pace = pace_start(picture_budget_s(window)),
        .turn_start_s = clock_s(),
        .pointer = {-1, -1, -1, -1},
        .map.level_percent = 100,
    };
    const char *setup_path = viewer->settings->line->setup_path;
    snprintf(ui->last_setup, sizeof ui->last_setup, "%s", setup_path ? setup_path : "");
    ui_follow_settings(ui);
    panel_start(ui);
    SDL_SetWindowMinimumSize(window, LEAST_WINDOW_WIDTH, LEAST_WINDOW_HEIGHT);
    SDL_GL_SetSwapInterval(1);
    SDL_StopTextInput();
}

void ui_close(Ui *ui)
{
    pick_cancel(&ui->reads.pick);
    pane_free(&ui->overlay);
    pane_free(&ui->panel);
    pane_free(&ui->help);
    pane_free(&ui->map_pane);
    loaded_setup_free(ui->loaded);
}

bool run_window(Viewer *viewer, const Context *context, lid_error *error)
{
    Ui ui;
    ui_open(&ui, viewer, context->window);
    bool ok = true;
    while (ok && !ui.quits) {
        double sleep_s = 0;
        ok = ui_take_turn(&ui, &sleep_s, error);
        SDL_WaitEventTimeout(NULL, (int)ceil(1000 * sleep_s));
        if (sleep_s == IDLE_S) { /* the time spent idle must not move the car or the camera */
            ui.turn_start_s = clock_s() - CYCLE_S;
        }
        /* Events need a picture to act on, which a viewer that was just loaded lacks. */
        for (SDL_Event event; ok && ui.viewer->stepped_cycle >= 0 && SDL_PollEvent(&event);) {
            events_handle(&ui, &event);
        }
    }
    ui_close(&ui);
    return ok;
}
