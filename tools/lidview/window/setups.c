/* Saving and loading the set-up from the window. */
#include "tools/lidview/viewer/setup_save.h"
#include "tools/lidview/window/ui.h"

#include <stdlib.h>

/* Neither of the two may move, since each holds pointers into itself. */
struct LoadedSetup {
    char *path;
    Settings settings;
    Viewer viewer;
};

void ui_follow_settings(Ui *ui)
{
    const WindowSettings *window = &ui->viewer->settings->window;
    const Headlamp *lamp = ui->viewer->lamps[SIDE_LEFT];
    bool has_map = headlamp_source_count(lamp) > 1 || lid_imager_count(lamp->pool.lamp) > 0;
    ui->shows_panel = !window->hides_panel;
    ui->shows_map = has_map && !window->hides_map;
    ui->is_paused = window->is_paused;
}

void ui_save_setup(Ui *ui)
{
    char path[64];
    ui_unused_name(path, sizeof path, "setup", SETUP_ENDING);
    Settings *settings = ui->viewer->settings;
    Box picture = ui_picture_box(ui);
    settings->width = (int)picture.width;
    settings->height = (int)picture.height;
    settings->window =
        (WindowSettings){{ui->width, ui->height}, !ui->shows_panel, !ui->shows_map, ui->is_paused};
    bool drew = false;
    lid_error error;
    /* The eye adapts a little differently to a draft. */
    if (viewer_update(ui->viewer, &drew, &error) && viewer_make_exact(ui->viewer, &error) &&
        viewer_save_setup(ui->viewer, path, &error)) {
        snprintf(ui->last_setup, sizeof ui->last_setup, "%s", path);
        ui_say(ui, "Saved %s; F9 loads it", path);
    } else {
        ui_show_error(ui, &error);
    }
    late_reads_mark_due(ui, true);
}

void loaded_setup_free(LoadedSetup *loaded)
{
    if (loaded) {
        viewer_close(&loaded->viewer);
        settings_free(&loaded->settings);
        free(loaded->path);
        free(loaded);
    }
}

static LoadedSetup *open_setup(const char *path, lid_error *error)
{
    LoadedSetup *loaded = calloc(1, sizeof *loaded);
    if (!loaded || !(loaded->path = strdup(path))) {
        free(loaded);
        (void)lid_fail_memory(error);
        return NULL;
    }
    char *words[] = {(char[]){"lidview"}, (char[]){"--setup"}, loaded->path};
    if (settings_parse(&loaded->settings, COUNT_OF(words), words, error) &&
        (settings_want_window(&loaded->settings) ||
         lid_fail(error, path, 0, "this set-up is for a run with no window")) &&
        viewer_open(&loaded->viewer, &loaded->settings, error)) {
        return loaded;
    }
    command_line_blame_setup(loaded->settings.line, error);
    loaded_setup_free(loaded);
    return NULL;
}

/* A set-up replaces all options, and would end these without a word. */
static bool may_replace(const Settings *settings, const char *path, lid_error *error)
{
    const Setup *options = &settings->line->in_force;
    for (const SetupEntry *entry = options->items; entry < options->items + options->count;
         entry++) {
        if (strcmp(entry->name, "setup") != 0 && setup_hazard(entry->name, entry->value)) {
            return lid_fail(error, path, 0,
                            "loading it would end --%s; start lidview again, with --setup too",
                            entry->name);
        }
    }
    return true;
}

void ui_load_setup(Ui *ui, const char *path)
{
    lid_error error;
    LoadedSetup *loaded =
        may_replace(ui->viewer->settings, path, &error) ? open_setup(path, &error) : NULL;
    if (!loaded) {
        ui_show_error(ui, &error);
        return;
    }
    Settings *settings = &loaded->settings;
    if (settings->wanted_ui_scale == 0) {
        settings->wanted_ui_scale = ui->viewer->settings->wanted_ui_scale;
    }
    settings->ui_scale = ui_scale(ui);
    if (settings->window.size.first > 0) {
        SDL_SetWindowSize(ui->window, (int)settings->window.size.first,
                          (int)settings->window.size.second);
    }
    viewer_close(ui->viewer);
    loaded_setup_free(ui->loaded);
    ui->loaded = loaded;
    ui->viewer = &loaded->viewer;
    ui->probe.is_set = false;
    pick_cancel(&ui->reads.pick);
    ui_follow_settings(ui);
    snprintf(ui->last_setup, sizeof ui->last_setup, "%s", loaded->path);
    ui_say(ui, "Loaded %.*s", SPAN_QUOTE(path_name(loaded->path)));
}

void ui_load_last_setup(Ui *ui)
{
    if (ui->last_setup[0]) {
        ui_load_setup(ui, ui->last_setup);
    } else {
        ui_say(ui, "Drop a set-up on the window, or save one first with F5");
    }
}
