/* What reaches the window from outside: keys, the mouse, dropped files and changed files. */
#include "base/maths.h"
#include "formats/base/clock.h"
#include "formats/images/png_file.h"
#include "formats/images/png_frame.h"
#include "formats/lamp/beam_frames.h"
#include "formats/lamp/frame_option.h"
#include "tools/lidview/window/ui.h"

static void load(Ui *ui, Viewer *half, Side side, const char *path, const char *done)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", SPAN_QUOTE(path_name(path)));
    lid_error error;
    if (viewer_load(half, side, path, &error)) {
        ui->probe.is_set = false;
        ui_say(ui, "%s %s", done, name);
    } else {
        ui_show_error(ui, &error);
    }
}

/* A lamp with several imagers takes the picture for the first that has its size, or else for its
 * first. */
static bool imager_for(const Lamp *lamp, const lid_frame *picture, FoundImager *found)
{
    for (size_t i = 0; lamp_imager_at(lamp, i, found); i++) {
        if (lid_frame_fits(picture, &found->imager->optics)) {
            return true;
        }
    }
    return lamp_imager_at(lamp, 0, found);
}

/* So that a saved set-up has the picture, as if --frame had named it. */
static void note_frame(Setup *options, const Lamp *lamp, FoundImager found, const char *path)
{
    const char *name = lamp_imager_count(lamp) > 1 ? lamp->sources.items[found.source].name : "";
    for (SetupEntry *entry = options->items; entry < options->items + options->count; entry++) {
        if (strcmp(entry->name, "frame") == 0) {
            Span imager = frame_option_split(entry->value).name;
            entry->is_dropped |= !*name || imager.size == 0 || span_is(imager, name);
        }
    }
    Buffer value = {0};
    buffer_printf(&value, "%s%s%s", name, *name ? "=" : "", path);
    setup_add(options, "frame", buffer_text(&value), 0);
    options->failed |= value.failed;
    buffer_free(&value);
}

/* An imager that is off is switched on, or nothing would be seen. */
static bool show_picture(Ui *ui, const lid_frame *picture, const char *path, lid_error *error)
{
    bool has_imager = false;
    for (Viewer *half = ui->viewer; half; half = half->other) {
        for (Side side = 0; side < SIDE_COUNT; side++) {
            LabBeam *beam = viewer_beam(half, side);
            FoundImager found;
            if (!imager_for(beam->lamp, picture, &found)) {
                continue;
            }
            if (!beam_set_frame(beam, found, picture, error)) {
                return false;
            }
            if (beam->weights[found.source] == 0) {
                beam_edit_weights(beam, "own weights")[found.source] = 1;
            }
            lamp_add_input(beam->lamp, path);
            if (!has_imager) {
                note_frame(&ui->viewer->settings->line->in_force, beam->lamp, found, path);
                ui_say(ui, "%s shows %.*s%s", beam->lamp->sources.items[found.source].name,
                       SPAN_QUOTE(path_name(path)),
                       lid_frame_fits(picture, &found.imager->optics)
                           ? ""
                           : ", stretched over its pixels");
            }
            has_imager = true;
        }
    }
    return has_imager || lid_fail(error, path, 0, "a picture needs a lamp with an imager");
}

static void drop_picture(Ui *ui, const char *path)
{
    lid_frame picture = {0};
    lid_error error;
    bool ok = (ui->viewer->settings->control.footage.count == 0 ||
               lid_fail(&error, path, 0, "the frames come from a series or a video")) &&
              png_read_frame(&picture, path, &error) && show_picture(ui, &picture, path, &error);
    free((void *)picture.values);
    if (!ok) {
        ui_show_error(ui, &error);
    }
}

void events_check_files(Ui *ui)
{
    double start_s = clock_s();
    if (start_s < ui->next_file_check_s) {
        return;
    }
    double looking_s = 0;
    for (Viewer *half = ui->viewer; half; half = half->other) {
        bool is_shared = half->lamps[SIDE_LEFT] == half->lamps[SIDE_RIGHT];
        for (Side side = 0; side < (is_shared ? SIDE_RIGHT : SIDE_COUNT); side++) {
            start_s = clock_s();
            bool has_changed = headlamp_has_changed(half->lamps[side]);
            looking_s += clock_s() - start_s;
            if (has_changed) {
                load(ui, half, is_shared ? SIDE_COUNT : side, headlamp_path(half->lamps[side]),
                     "Reloaded");
            }
        }
    }
    /* A folder with thousands of files is slow to scan, so it is polled less often. */
    ui->next_file_check_s = clock_s() + fmax(0.4, 50 * looking_s);
}

static void move_pointer(Ui *ui, const SDL_MouseMotionEvent *motion)
{
    Pointer *pointer = &ui->pointer;
    if (pointer->held && box_holds(ui->overlay.box, pointer->press_x, pointer->press_y)) {
        fly_by_drag(ui->viewer->settings, motion->x - (int)pointer->x, motion->y - (int)pointer->y);
    }
    pointer->x = motion->x;
    pointer->y = motion->y;
}

static void click(Ui *ui, const SDL_MouseButtonEvent *button)
{
    Pointer *pointer = &ui->pointer;
    pointer->x = button->x;
    pointer->y = button->y;
    if (button->state == SDL_PRESSED && ui->shows_help) {
        /* The help hides the controls, so this click must not reach them. */
        ui->shows_help = false;
        *pointer = (Pointer){button->x, button->y, -1, -1};
        return;
    }
    if (button->state == SDL_PRESSED && button->button == SDL_BUTTON_RIGHT &&
        box_holds(ui->overlay.box, button->x, button->y)) {
        *pointer = (Pointer){button->x, button->y, -1, -1};
        ui_toggle_pin(ui);
        return;
    }
    if (button->state == SDL_PRESSED) {
        *pointer = (Pointer){button->x, button->y, button->x, button->y, button->button, true};
        ui_draw_controls(ui);
        return;
    }
    /* A slider takes its value from the position where the button was released. */
    pointer->released = button->button;
    ui_draw_controls(ui);
    pointer->held = 0;
}

static void turn_wheel(Ui *ui, int clicks)
{
    if (box_holds(ui->overlay.box, ui->pointer.x, ui->pointer.y)) {
        fly_by_wheel(ui->viewer->settings, clicks);
    } else {
        ui->pointer.wheel = clicks;
        ui_draw_controls(ui);
    }
}

void events_handle(Ui *ui, const SDL_Event *event)
{
    ui->controls_are_stale = true;
    switch (event->type) {
    case SDL_QUIT:
        ui->quits = true;
        break;
    case SDL_KEYDOWN:
        keys_press(ui, &event->key);
        ui->overlay_is_stale = true;
        break;
    case SDL_MOUSEMOTION:
        move_pointer(ui, &event->motion);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        click(ui, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        turn_wheel(ui, event->wheel.y);
        break;
    case SDL_DROPFILE:
        if (file_is_png(event->drop.file)) {
            drop_picture(ui, event->drop.file);
        } else if (file_is_setup(event->drop.file)) {
            ui_load_setup(ui, event->drop.file);
        } else {
            load(ui, ui->viewer, SIDE_COUNT, event->drop.file, "Opened");
        }
        SDL_free(event->drop.file);
        break;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        break;
    default:
        break;
    }
}
