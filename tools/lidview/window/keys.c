/* The keys, as one table that also makes the help. */
#include "base/maths.h"
#include "tools/lidview/picture/screenshot.h"
#include "tools/lidview/window/ui.h"

enum {
    TOGGLE_HELP,
    TOGGLE_PANEL,
    TOGGLE_MAP,
    TOGGLE_ISOLUX,
    TOGGLE_GRID,
    TOGGLE_LEFT,
    TOGGLE_RIGHT,
    TOGGLE_PAUSE,
    TOGGLE_BOXES,
    TOGGLE_PHOTOMETERS
};

typedef struct Key {
    SDL_Keycode codes[3];
    void (*act)(Ui *ui, int step); /* NULL for a row that is only help text */
    int step;                      /* Shift reverses it */
    const char *label, *help;      /* NULL if the previous row's help covers this key */
} Key;

static int cycle(int choice, int step, int count)
{
    return (choice + step + count) % count;
}

static void nudge(double *value, double by, double low, double high)
{
    *value = CLAMP(round((*value + by) * 1000) / 1000, low, high) + 0.0;
}

static void step_mode(Ui *ui, int step)
{
    const LabBeam *chosen = ui->viewer->lamps[SIDE_LEFT]->chosen;
    int count = (int)chosen->lamp->modes.count + 1;
    viewer_set_mode(ui->viewer, (size_t)cycle((int)chosen->mode, step, count));
}

static void step_scene(Ui *ui, int step)
{
    Settings *settings = ui->viewer->settings;
    settings->scene.kind = (SceneKind)cycle((int)settings->scene.kind, step, SCENE_KIND_COUNT);
    settings->camera_is_free = false;
}

static void step_view(Ui *ui, int step)
{
    Settings *settings = ui->viewer->settings;
    settings->view = (ViewKind)cycle((int)settings->view, step, VIEW_KIND_COUNT);
    settings->camera_is_free = false;
}

static void step_display(Ui *ui, int step)
{
    Settings *settings = ui->viewer->settings;
    settings->display = (DisplayKind)cycle((int)settings->display, step, DISPLAY_KIND_COUNT);
}

static void step_exposure(Ui *ui, int step)
{
    nudge(&ui->viewer->settings->exposure_ev, 0.5 * step, -20, 20);
}

static void toggle_eye_lock(Ui *ui, int step)
{
    (void)step;
    settings_toggle_eye_lock(ui->viewer->settings);
}

static void toggle(Ui *ui, int which)
{
    Settings *settings = ui->viewer->settings;
    bool *const flags[] = {&ui->shows_help,
                           &ui->shows_panel,
                           &ui->shows_map,
                           &settings->shows_isolux,
                           &settings->hides_grid,
                           &settings->scene.mounting.lamp_off[SIDE_LEFT],
                           &settings->scene.mounting.lamp_off[SIDE_RIGHT],
                           &ui->is_paused,
                           &settings->shows_boxes,
                           &settings->shows_photometers};
    bool *flag = flags[abs(which)]; /* Shift makes it negative */
    *flag = !*flag;
}

static void step_aim(Ui *ui, int step)
{
    nudge(&ui->viewer->settings->scene.mounting.aim_h_deg, 0.1 * step, -90, 90);
}

static void step_levelling(Ui *ui, int step)
{
    nudge(&ui->viewer->settings->scene.mounting.aim_v_deg, 0.1 * step, -90, 90);
}

static void step_height(Ui *ui, int step)
{
    nudge(&ui->viewer->settings->scene.mounting.height_m, 0.05 * step, 0.05, 10);
}

static void step_wall(Ui *ui, int step)
{
    nudge(&ui->viewer->settings->scene.wall_distance_m, step, 1, 100);
}

static void toggle_adb(Ui *ui, int step)
{
    (void)step;
    ui_switch_adb(ui);
}

static void toggle_full_quality(Ui *ui, int step)
{
    (void)step;
    Quality *quality = &ui->viewer->settings->quality;
    *quality = *quality == QUALITY_FULL ? QUALITY_AUTO : QUALITY_FULL;
    ui_say(ui, *quality == QUALITY_FULL ? "Full quality, however slow"
                                        : "Drafts while moving, if slow");
}

static void save_weights(Ui *ui, int step)
{
    (void)step;
    ui_save_weights(ui);
}

static void pin(Ui *ui, int step)
{
    if (step > 0) {
        ui_toggle_pin(ui);
    } else {
        ui_remove_pins(ui);
    }
}

static void save_setup(Ui *ui, int step)
{
    (void)step;
    ui_save_setup(ui);
}

static void load_setup(Ui *ui, int step)
{
    (void)step;
    ui_load_last_setup(ui);
}

static void escape(Ui *ui, int step)
{
    (void)step;
    ui->quits = !ui->shows_help;
    ui->shows_help = false;
}

static void take_screenshot(Ui *ui, int step)
{
    char path[64];
    ui_unused_name(path, sizeof path, "lidview", step > 0 ? "png" : "exr");
    lid_error error;
    bool drew = false;
    if (viewer_update(ui->viewer, &drew, &error) && screenshot_save(ui->viewer, path, &error)) {
        ui_say(ui, "Saved %s", path);
    } else {
        ui_show_error(ui, &error);
    }
}

static const Key keys[] = {
    {{0}, NULL, 0, "1 … 9,  0", "a mode; 0 is every source"},
    {{SDLK_m}, step_mode, 1, "M", "the next mode (Shift goes back)"},
    {{SDLK_c}, step_scene, 1, "C", "the next scene"},
    {{SDLK_v}, step_view, 1, "V", "the next view"},
    {{SDLK_f}, step_display, 1, "F", "the next display: real, or false colours"},
    {{SDLK_PLUS, SDLK_EQUALS, SDLK_KP_PLUS}, step_exposure, 1, "+  −", "exposure, by half a stop"},
    {{SDLK_MINUS, SDLK_KP_MINUS}, step_exposure, -1},
    {{SDLK_l}, toggle_eye_lock, 0, "L", "lock the exposure, or let the eye adapt"},
    {{SDLK_RIGHT}, step_aim, 1, "← →  ↑ ↓", "aim and levelling, by 0.1°"},
    {{SDLK_LEFT}, step_aim, -1},
    {{SDLK_UP}, step_levelling, 1},
    {{SDLK_DOWN}, step_levelling, -1},
    {{SDLK_PAGEUP}, step_height, 1, "Page Up, Down", "mounting height"},
    {{SDLK_PAGEDOWN}, step_height, -1},
    {{SDLK_x}, step_wall, 1, "X", "move the wall away (Shift: nearer)"},
    {{SDLK_j}, toggle, TOGGLE_LEFT, "J,  K", "the left and the right lamp"},
    {{SDLK_k}, toggle, TOGGLE_RIGHT},
    {{SDLK_i}, toggle, TOGGLE_ISOLUX, "I,  G", "isolux lines; the grid"},
    {{SDLK_g}, toggle, TOGGLE_GRID},
    {{SDLK_z}, pin, 1, "Z,  right click", "pin a probe, or remove it (Shift+Z: all)"},
    {{SDLK_t}, ui_step_rules, 1, "T", "the next rule set's test points, on the wall"},
    {{SDLK_TAB}, toggle, TOGGLE_PANEL, "Tab,  N", "the panel; the map of sources"},
    {{SDLK_n}, toggle, TOGGLE_MAP},
    {{SDLK_SPACE}, toggle, TOGGLE_PAUSE, "Space", "pause"},
    {{SDLK_COMMA}, ui_step_time, -1, "Comma, Full stop", "a frame back; a frame on"},
    {{SDLK_PERIOD}, ui_step_time, 1},
    {{SDLK_b}, toggle_adb, 0, "B", "the glare-free high beam"},
    {{SDLK_F2}, toggle, TOGGLE_BOXES, "F2,  F3", "the camera's boxes; the photometers"},
    {{SDLK_F3}, toggle, TOGGLE_PHOTOMETERS},
    {{SDLK_u}, toggle_full_quality, 0, "U", "full quality while moving, or drafts"},
    {{SDLK_o}, save_weights, 0, "O", "save the weights"},
    {{SDLK_F5}, save_setup, 0, "F5,  F9", "save the whole set-up; load the last one"},
    {{SDLK_F9}, load_setup},
    {{0}, NULL, 0, "drop a file", "another lamp, a set-up, or a PNG as the frame"},
    {{0}, NULL, 0, "W A S D,  Q E", "fly; down and up (Shift is faster)"},
    {{0}, NULL, 0, "drag,  wheel", "look around; zoom"},
    {{SDLK_r}, step_view, 0, "R", "put the camera back"},
    {{SDLK_p, SDLK_F12}, take_screenshot, 1, "P,  F12", "save a PNG (with Shift, an EXR)"},
    {{SDLK_h, SDLK_F1, SDLK_QUESTION}, toggle, TOGGLE_HELP, "H,  F1", "this help"},
    {{SDLK_ESCAPE}, escape, 0, "Esc", "close the help, or quit"},
};

/* Key repeat may keep changing a value, but must not save a hundred files. */
static bool repeats(const Key *row)
{
    return row->act == step_exposure || row->act == step_aim || row->act == step_levelling ||
           row->act == step_height || row->act == step_wall || row->act == ui_step_time;
}

void keys_press(Ui *ui, const SDL_KeyboardEvent *event)
{
    SDL_Keysym key = event->keysym;
    if (fly_has_key(key.scancode)) {
        return;
    }
    if (key.sym >= SDLK_0 && key.sym <= SDLK_9 && !(key.mod & KMOD_SHIFT)) {
        size_t mode_count = ui->viewer->lamps[SIDE_LEFT]->chosen->lamp->modes.count;
        size_t mode = key.sym == SDLK_0 ? mode_count : (size_t)(key.sym - SDLK_1);
        if (mode <= mode_count) {
            viewer_set_mode(ui->viewer, mode);
        }
        return;
    }
    /* On many keyboards "+" needs Shift, which must not reverse it. */
    bool reverses = (key.mod & KMOD_SHIFT) && key.sym != SDLK_EQUALS;
    for (const Key *row = keys; row < keys + COUNT_OF(keys); row++) {
        for (size_t i = 0; i < COUNT_OF(row->codes); i++) {
            if (row->act && row->codes[i] != 0 && row->codes[i] == key.sym &&
                (!event->repeat || repeats(row))) {
                row->act(ui, reverses ? -row->step : row->step);
            }
        }
    }
}

/* In points. */
enum {
    HELP_MARGIN = 16,
    HELP_TITLE_HEIGHT = 44,
    HELP_LINE_HEIGHT = 20,
    HELP_LABEL_WIDTH = 126,
    HELP_COLUMN_WIDTH = 480
};

static void draw_help_lines(cairo_t *cr, int rows)
{
    TextStyle label = {13, COLOUR_WHITE, ALIGN_RIGHT, .bold = true};
    TextStyle help = {13, {0.78, 0.8, 0.84}};
    int line = 0;
    for (const Key *key = keys; key < keys + COUNT_OF(keys); key++) {
        if (key->label) {
            int x = HELP_MARGIN + line / rows * HELP_COLUMN_WIDTH + HELP_LABEL_WIDTH;
            int y = HELP_TITLE_HEIGHT + line % rows * HELP_LINE_HEIGHT + HELP_LINE_HEIGHT / 2;
            canvas_text(cr, x, y, label, "%s", key->label);
            canvas_text(cr, x + HELP_MARGIN, y, help, "%s", key->help);
            line++;
        }
    }
}

/* In two columns over the whole window. It shrinks only in a window of under 1024 points. */
void keys_draw_help(Ui *ui, cairo_t *cr)
{
    Box window = ui_points(ui, ui->help.box);
    int lines = 0;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        lines += keys[i].label != NULL;
    }
    int rows = (lines + 1) / 2;
    Box card = {0, 0, 2 * HELP_COLUMN_WIDTH + 2 * HELP_MARGIN,
                HELP_TITLE_HEIGHT + rows * HELP_LINE_HEIGHT + HELP_MARGIN};
    double shrink = fmin(1, fmin((window.width - HELP_MARGIN) / card.width,
                                 (window.height - HELP_MARGIN) / card.height));
    canvas_fill(cr, window, COLOUR_BLACK, 0.5);
    cairo_translate(cr, round((window.width - shrink * card.width) / 2),
                    round((window.height - shrink * card.height) / 2));
    cairo_scale(cr, shrink, shrink);
    canvas_fill_rounded(cr, card, (Colour){0.14, 0.16, 0.2}, 1);
    canvas_text(cr, card.width / 2, 24, (TextStyle){15, COLOUR_WHITE, ALIGN_MIDDLE, .bold = true},
                "Keys");
    draw_help_lines(cr, rows);
}
